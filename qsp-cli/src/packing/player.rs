//! A qspc that a game is packed into.

use std::io::Write;
use std::path::Path;
use std::{env, fs, panic};

use anyhow::{Context, Result, anyhow, ensure};
use object::read::elf::{ElfFile32, ElfFile64};
use qsp_front::read::size::Headroom;

use super::mark::Mark;
use super::{SECTION, release};
use crate::disk;
use crate::shipping::{Contents, Properties};
use crate::target::{OWN_TRIPLE, System, Target};

/// How many times over the parcel is in memory while it is put into an executable.
const COPIES: u64 = 4;

pub struct Player {
    executable: Vec<u8>,
    mark: Mark,
}

impl Player {
    /// The one that was named; else this qspc if it will do; else one from a release archive that lies near.
    pub fn find(target: Option<&Target>, named: Option<&Path>) -> Result<Self> {
        let path = match (named, target) {
            (Some(path), _) => path.to_owned(),
            (None, Some(target)) if !target.admits(OWN_TRIPLE) => release::find(target)?,
            (None, _) => env::current_exe().context("cannot find qspc's own file")?,
        };
        Self::read(&path, target).with_context(|| format!("cannot use {} as the player", path.display()))
    }

    fn read(path: &Path, target: Option<&Target>) -> Result<Self> {
        let mut executable = release::qspc_in(path)?;
        let mark = Mark::take(&mut executable)?;
        let Mark { version, triple, .. } = &mark;
        ensure!(version == release::VERSION, "it is qspc {version}, and this is {}", release::VERSION);
        ensure!(target.is_none_or(|target| target.admits(triple)), "it is for {triple}, which is not the --target");
        ensure!(is_whole(&executable, System::of(triple)), "it is damaged or cut short");
        Ok(Self { executable, mark })
    }

    pub fn system(&self) -> System {
        System::of(&self.mark.triple)
    }

    pub fn has_window(&self) -> bool {
        self.mark.has_window
    }

    /// Each format has its own place for data, so that the file can still be signed.
    pub fn write_with(self, contents: &Contents, properties: &Properties<'_>, output: &Path) -> Result<()> {
        Headroom::default().ask(usize::try_from(contents.size() * COPIES).unwrap_or(usize::MAX))?;
        let mut parcel = Vec::new();
        contents.write_parcel(&mut parcel)?;
        let (system, executable) = (self.system(), self.executable);
        disk::write_executable(output, |file: &mut fs::File| match system {
            System::Windows => Ok(file.write_all(properties.apply(executable, Some((SECTION, parcel)))?.data())?),
            System::Web => Err(anyhow!("qspc does not run on the web")),
            System::Linux => Ok(libsui::Elf::new(&executable).append(SECTION, &parcel, file)?),
            // The crate trusts the offsets in the file.
            System::Macos => {
                let file = &*file;
                panic::catch_unwind(|| {
                    libsui::Macho::from(executable)?.write_section(SECTION, parcel)?.build_and_sign(file)
                })
                .map_err(|_| anyhow!("the player is damaged"))?
                .map_err(Into::into)
            }
        })
    }
}

fn is_whole(executable: &[u8], system: System) -> bool {
    match system {
        System::Windows => editpe::Image::parse(executable).is_ok_and(|image| {
            let mut sections = image.section_table().iter();
            sections
                .all(|it| u64::from(it.pointer_to_raw_data) + u64::from(it.size_of_raw_data) <= executable.len() as u64)
        }),
        // Linkers put the table of sections last.
        System::Linux => <ElfFile64>::parse(executable).is_ok() || <ElfFile32>::parse(executable).is_ok(),
        // It is read whole when it is signed.
        System::Macos => true,
        System::Web => false,
    }
}
