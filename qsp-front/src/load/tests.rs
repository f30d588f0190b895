use std::fs;

use tempfile::TempDir;

use super::*;
use crate::source::{pack, read};

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        let is_binary = has_extension(&path, &["qsp"]);
        fs::write(path, if is_binary { pack(&read(text.as_bytes()).unwrap()) } else { text.as_bytes().into() })
            .unwrap();
    }
    folder
}

fn open(folder: &TempDir, paths: &[&str]) -> Result<Project, LoadError> {
    Project::open(&paths.iter().map(|path| folder.path().join(path)).collect::<Vec<_>>(), &LoadOptions::default())
}

fn names(game: &GameSource) -> Vec<&str> {
    game.locations.iter().map(|location| location.name.as_str()).collect()
}

fn preprocessed(setting: &str, code: &str) -> String {
    let settings = format!(r#"{{"project": [{{"module": "a.qsp"}}], "preprocessor": "{setting}"}}"#);
    let folder = folder(&[("qsp-project.json", &settings), ("a.qsps", &format!("It's a title\n# a\n{code}\n---"))]);
    open(&folder, &[""]).unwrap().main.locations[0].code.text.replace("\r\n", "\n")
}

#[test]
fn files_and_folders_join_in_the_order_given() {
    let folder =
        folder(&[("z.txt", "# z\n-"), ("src/a/a.qsps", "# a\n-"), ("src/B.qsps", "# b\n-"), ("src/c.qsps", "")]);
    assert_eq!(names(&open(&folder, &["z.txt", "src"]).unwrap().main), ["z", "b", "a"]);
    assert_eq!(names(&open(&folder, &["src/a/a.qsps", "src"]).unwrap().main), ["a", "b"]);
    assert!(open(&folder, &["src"]).unwrap_err().to_string().contains("cannot tell which file starts the game"));
}

#[test]
fn a_folder_starts_in_its_start_file_and_keeps_its_libraries_apart() {
    let folder =
        folder(&[("a.qsps", "# a\n-"), ("Start.qsps", "# s\ninclib 'Lib\\x.qsp'\n-"), ("lib/x.qsps", "# x\n-")]);
    let mut project = open(&folder, &[""]).unwrap();
    assert_eq!(names(&project.main), ["s", "a"]);
    assert_eq!(names(&project.library("Lib\\x.qsp").unwrap()), ["x"]);
    assert!(project.inputs().contains(&folder.path().join("lib/x.qsps")));
}

#[test]
fn a_folder_of_binaries_needs_one_that_is_no_library() {
    let one = folder(&[("a.qsp", "# a\n-"), ("b.qsp", "# b\naddqst 'a.qsp'\n-")]);
    assert_eq!(names(&open(&one, &[""]).unwrap().main), ["b"]);
    let two = folder(&[("a.qsp", "# a\n-"), ("b.qsp", "# b\n-")]);
    assert!(open(&two, &[""]).unwrap_err().to_string().ends_with("could be the game; name one"));
}

#[test]
fn libraries_are_found_in_any_case_and_only_inside_the_folder() {
    let folder =
        folder(&[("g/a.qsps", "# a\n-"), ("g/Мои Либы/X.qsp", "# x\n-"), ("g/bad.qsps", "?"), ("out.qsp", "# o\n-")]);
    let mut project = open(&folder, &["g/a.qsps"]).unwrap();
    assert_eq!(names(&project.library("./мои либы\\x.QSP").unwrap()), ["x"]);
    assert_eq!(project.library("../out.qsp"), None);
    assert_eq!(project.library(folder.path().join("out.qsp").to_str().unwrap()), None);
    #[cfg(unix)]
    std::os::unix::fs::symlink("../out.qsp", folder.path().join("g/link.qsp")).unwrap();
    assert_eq!(project.library("link.qsp"), None);
    assert_eq!((project.library("bad.qsp"), project.warnings().len()), (None, 1));
}

#[test]
fn a_project_file_gives_modules_copies_and_a_scanner() {
    let settings = r#"{
        "project": [
            {"build": "out\\lib\\m.qsp", "files": [{"path": "m.txt"}]},
            {"module": "out\\game.qsp", "folders": [{"path": ".\\SRC"}], "start_qsploc_file": "src\\z.qsps"}
        ],
        "start": ".\\out\\game.qsp",
        "assets": [{"output": "out\\res", "folders": [{"path": "art"}]}],
        "scans": {"folders": ["out\\res"]}
    }"#;
    let folder = folder(&[
        ("project.json", settings),
        ("m.txt", "# m\n-"),
        ("src/a.qsps", "# a\n-"),
        ("src/z.qsps", "# z\n-"),
        ("art/Map.png", ""),
        ("out/lib/m.qsp", "# stale\n-"),
    ]);
    let mut project = open(&folder, &["project.json"]).unwrap();
    assert_eq!(names(&project.main), ["z", "a", "prv_file"]);
    assert!(project.main.locations[2].code.text.contains("'[res/art/map.png]'"));
    assert_eq!(names(&project.library("lib/M.qsp").unwrap()), ["m"]);
    assert_eq!(project.copies["res/art/map.png"], folder.path().join("art/Map.png"));
    assert_eq!((project.name.as_str(), project.folder), ("game", folder.path().join("out")));
}

#[test]
fn a_faulty_project_file_is_named_with_its_fault() {
    for (name, text, cause) in [
        ("qsp-project.json", "{\"project\": [", "line 1"),
        ("qsp-project.json", r#"{"project": []}"#, "lists no modules"),
        ("qsp-project.json", r#"{"project": [{"files": [{"path": "gone.qsps"}]}]}"#, "gone.qsps, which does not exist"),
        ("game.cfg", "[[game]]\nfile = ", "line 2"),
        ("game.cfg", "[[game]]\nfile = 'gone.qsp'", "is not in this folder"),
        ("a.qproj", "<QGen-project/>", "no .qsrc files"),
    ] {
        let message = open(&folder(&[(name, text)]), &[name]).unwrap_err().to_string();
        assert!(message.contains(name) && message.contains(cause) && !message.contains('\n'), "{message}");
    }
}

#[test]
fn a_qproj_orders_the_locations() {
    let order = r#"<QGen-project><Structure><Location name="Z &amp; Co"/>
        <Folder name="f"><Location name="b"/><Location name="gone"/></Folder></Structure></QGen-project>"#;
    let folder = folder(&[("g.qproj", order), ("a.qsrc", "# a\n-"), ("f/b.qsrc", "# b\n-"), ("z.qsrc", "# z & co\n-")]);
    let project = open(&folder, &["g.qproj"]).unwrap();
    assert_eq!(names(&project.main), ["z & co", "b", "a"]);
    assert_eq!(project.warnings()[0].message, "location \"gone\" is listed, but is in no source file");
}

#[test]
fn a_game_cfg_gives_the_file_and_the_title() {
    let folder = folder(&[("game.cfg", "[[game]]\ntitle = 'Сказка'\nfile = 'A.qsp'"), ("a.qsps", "# a\n-")]);
    for path in ["", "game.cfg", "a.qsps"] {
        let project = open(&folder, &[path]).unwrap();
        assert_eq!((names(&project.main), project.title.as_str()), (vec!["a"], "Сказка"));
    }
}

#[test]
fn special_comments_go_only_where_a_statement_could_start() {
    let code = "!@ 'two\nlines'\na = 1 & !@ note\n'b\nc' & !@< debug\n'!@ text' & ! plain & !@<\n$d = {\n!@ kept\n}";
    assert_eq!(preprocessed("On", code), "a = 1\n'!@ text' & ! plain & !@<\n$d = {\n!@ kept\n}");
    assert_eq!(preprocessed("On", "!@pp:savecomm\n!@ a\n!@pp:nosavecomm\n!@ b"), "!@ a");
}

#[test]
fn the_setting_says_who_turns_the_preprocessor_on() {
    let code = "!@ a\n!@pp:on\n!@ b\n!@pp:off\n!@ c";
    assert_eq!(preprocessed("On", code), "!@ c");
    assert_eq!(preprocessed("Off", code), "!@ a\n!@ c");
    assert_eq!(preprocessed("Hard-off", code), code);
}

#[test]
fn conditions_choose_lines() {
    for (test, expected) in [
        ("(a):include", "x"),
        ("(a):exclude", ""),
        ("(c):include", ""),
        ("(b==2 and not c):include", "x"),
        ("(b==3 or c):include", ""),
        ("(c==d):include", ""),
        ("(b==True):include", "x"),
        ("(c!=True):off", "x & !@ note"),
    ] {
        let code = format!("!@pp:var(a)\n!@pp:var(b = 2)\n!@pp:if{test}\nx & !@ note\n!@pp:endif");
        assert_eq!(preprocessed("On", &code), expected, "{test}");
    }
    assert_eq!(preprocessed("On", "!@pp:if(a):include\n!@pp:if(True):include\n1\n!@pp:endif\n2\n!@pp:endif\n3"), "3");
}
