//! A display of the test's own, with a window manager.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Screen {
    display: String,
    _programs: Vec<Running>,
}

/// A process that does not outlive the test.
pub struct Running(pub Child);

impl Screen {
    pub fn start() -> Self {
        let mut server = Command::new("Xvfb");
        server.args("-displayfd 1 -nolisten tcp -noreset -screen 0 1280x800x24".split(' ')).stdout(Stdio::piped());
        let mut server = Running(server.spawn().expect("Xvfb"));
        let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let mut screen = Self { display: format!(":{number}"), _programs: Vec::new() };
        screen._programs = vec![screen.show(Command::new("openbox").stderr(Stdio::null())), server];
        wait_for("the window manager", || {
            screen.ask("xprop -root _NET_SUPPORTING_WM_CHECK").contains('#').then_some(())
        });
        screen
    }

    pub fn show(&self, program: &mut Command) -> Running {
        Running(program.env("DISPLAY", &self.display).env("LC_ALL", "C.UTF-8").spawn().unwrap())
    }

    /// What one of X's tools prints.
    pub fn ask(&self, line: &str) -> String {
        let mut words = line.split(' ');
        let mut tool = Command::new(words.next().unwrap());
        let output = tool.args(words).env("DISPLAY", &self.display).env("LC_ALL", "C.UTF-8").output().expect(line);
        String::from_utf8_lossy(&output.stdout).trim().to_owned()
    }

    /// Waits until a window with this title has the keyboard, and gives its number.
    pub fn window(&self, title: &str) -> String {
        let has_title = |id: &String| self.ask(&format!("xdotool getwindowname {id}")) == title;
        wait_for(title, || Some(self.ask("xdotool getactivewindow")).filter(has_title))
    }
}

impl Running {
    pub fn status(&mut self) -> Option<i32> {
        wait_for("the program's end", || self.0.try_wait().unwrap()).code()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

pub fn wait_for<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let started = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(started.elapsed() < PATIENCE, "waited in vain for {what}");
        thread::sleep(Duration::from_millis(200));
    }
}
