use std::fs;

use tempfile::TempDir;

use super::*;
use crate::read::source::{pack, read};

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        let is_binary = has_extension(&path, &["qsp"]);
        fs::write(path, if is_binary { packed_elsewhere(text) } else { text.as_bytes().into() }).unwrap();
    }
    folder
}

/// With the stamp of another tool.
fn packed_elsewhere(text: &str) -> Vec<u8> {
    let mut binary = pack(&read(text.as_bytes()).unwrap());
    binary[2 * "QSPGAME\r\n".len()] = b'x';
    binary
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
        ("qsp-project.json", r#"{"project": [{"files": [{"path": "gone.qsps"}]}]}"#, "has no source files"),
        ("txt2gam.json", r#"{"files": ["*.{qsps"]}"#, "the pattern *.{qsps is faulty"),
        ("txt2gam.json", "{}", "has no source files"),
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
    assert_eq!(project.warnings()[0].message.english, "location \"gone\" is listed, but is in no source file");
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
    assert_eq!(preprocessed("On", "x = (1 +\n2) & !@< gone\nact 'a': !@< kept"), "act 'a': !@< kept");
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
        ("(c==d):include", "x"),
        (" ( b == 2 != a ) : include\tsavecomm", "x & !@ note"),
        ("(c):on", "x & !@ note"),
        ("(c):", "x"),
        ("(b==True):include", "x"),
        ("(c!=True):off", "x & !@ note"),
    ] {
        let code = format!("!@pp:var(a)\n!@pp:var(b = 2)\n!@pp:if{test}\nx & !@ note\n!@pp:endif");
        assert_eq!(preprocessed("On", &code), expected, "{test}");
    }
    assert_eq!(
        preprocessed("On", "!@pp:if(a):include\n!@pp:if(True):include\n1\n!@pp:endif\n2\n!@pp:endif\n3"),
        "1\n3"
    );
    assert_eq!(preprocessed("On", "\t!@pp: var ( a )\n!@pp:if (a):off\n!@ 1\n!@pp: on\n!@ 2\n!@pp: endif "), "!@ 1");
}

#[test]
fn a_game_is_found_in_the_folder_that_its_archive_made() {
    for (files, game_folder) in [
        (&[("Cave/cave.qsp", "# a\n-"), ("readme.txt", ""), ("__MACOSX/Cave/cave.qsp", "# junk\n-")][..], "Cave"),
        (&[("v1/Cave/cave.qsps", "# a\nview 'img/a.png'\n-"), ("v1/Cave/img/a.png", "")], "v1/Cave"),
        (&[("code/a.qsps", "# a\nview 'img/a.png'\n-"), ("img/a.png", "")], ""),
        (&[("src/a.qsps", "# a\n-")], ""),
        (&[("p/txt2gam.json", "{}"), ("p/a.qsps", "# a\n-"), ("out/a.qsp", "# stale\n-")], "p"),
    ] {
        let folder = folder(files);
        let project = open(&folder, &[""]).unwrap();
        assert_eq!((names(&project.main), project.folder), (vec!["a"], folder.path().join(game_folder)));
    }
    let two = folder(&[("a/a.qsp", "# a\n-"), ("b/b.qsp", "# b\n-")]);
    assert!(open(&two, &[""]).unwrap_err().to_string().ends_with("a/a.qsp and b/b.qsp could be the game; name one"));
}

#[test]
fn libraries_chapters_and_old_builds_are_no_rivals() {
    for files in [
        &[("z.qsps", "# a\ninclib 'LIB.qsp'\n-"), ("lib.qsp", "# lib\n-")][..],
        &[("z.qsp", "# a\n$lib = 'lib.qsp'\naddqst $lib\n-"), ("lib.qsp", "# lib\n-")],
        &[("z.qsp", "# a\n! BASE\nACT 'on':\nopenqst 'two.qsp'\nEND\n! END BASE\n-"), ("two.qsps", "# two\n-")],
        &[("src/z.qsps", "# a\ninclib 'lib.qsp'\n-"), ("lib.qsp", "# lib\n-")],
        &[("z.qsp", "# a\n-"), ("src/z.qsps", "# draft\n-\n# a\nopenqst 'z.qsp'\n-")],
        &[("main.qsp", "# a\nopenqst 'two.qsp'\n-"), ("two.qsp", "# two\nopenqst 'main.qsp'\n-")],
    ] {
        assert_eq!(names(&open(&folder(files), &[""]).unwrap().main), ["a"], "{files:?}");
    }
    let built = folder(&[("out.qsp", "# y\n-\n# x\n-"), ("x.qsps", "# x\n-\n# new\n-"), ("y.qsps", "# y\n-")]);
    assert_eq!(names(&open(&built, &[""]).unwrap().main), ["y", "x", "new"]);
}

#[test]
fn txt2gam_json_gives_the_order_and_the_libraries() {
    let files = [
        ("src/b/z.qsps", "# bz\n-"),
        ("src/C.qsps", "# c\n-"),
        ("src/a.qsrc", "# a\n-"),
        ("[1] intro.qsps", "# intro\n-"),
        ("libs/dice.qsps", "# dice\n-"),
        ("out/cave.qsp", "# stale\n-"),
    ];
    let with = |patterns: &str| {
        let libraries = r#""libraries": {"installed": {"dice": {"version": "1"}}}"#;
        let settings = format!(r#"{{"outputFile": "out/cave.qsp", {patterns} {libraries}}}"#);
        folder(&[&files[..], &[("txt2gam.json", &settings)]].concat())
    };
    let listed = with(r#""files": ["[1] intro.qsps", ".\\src\\*.qsps", "**/*.{qsps,qsrc}", "gone/*"],"#);
    let mut project = open(&listed, &[""]).unwrap();
    assert_eq!(names(&project.main), ["intro", "c", "a", "bz"]);
    assert_eq!(names(&project.library("libs/dice.qsp").unwrap()), ["dice"]);
    assert_eq!(project.warnings()[0].message.english, "no file matches gone/*");
    assert_eq!((project.name.as_str(), project.folder), ("cave", listed.path().join("out")));
    assert_eq!(names(&open(&with(""), &[""]).unwrap().main), ["intro", "a", "bz", "c"]);
}

#[test]
fn a_sublime_project_has_the_files_and_the_order_of_its_builder() {
    let with = |start: &str| {
        let folders = r#"[{"path": "gone"}, {"path": "src"}]"#;
        let settings =
            format!(r#"{{"project": [{{"folders": {folders}, {start} "files": []}}], "preprocessor": "On"}}"#);
        folder(&[
            ("qsp-project.json", &settings),
            ("src/_last.qsps", "# last\n-"),
            ("src/.dot.qsps", "!@pp:var(early)\n# dot\n-"),
            ("src/b.qsps", "# b\nx = 1"),
            ("src/c.qsps", "y = 2\n--\n# c\n-"),
            ("src/other.qsrc", "# other\n-"),
            ("src/0/start.qsps", "!@pp:if(early):include\n# start\n-\n!@pp:endif"),
        ])
    };
    let project = open(&with(""), &[""]).unwrap();
    assert_eq!(names(&project.main), ["dot", "b", "c", "last", "start"]);
    assert_eq!(project.main.locations[1].code.text, "x = 1\r\ny = 2");
    let [warning] = project.warnings() else { panic!("{:?}", project.warnings()) };
    assert_eq!(
        (&*warning.message.english, project.name.as_str()),
        ("it names gone, which does not exist", "game_0000")
    );
    let project = open(&with(r#""start_qsploc_file": "src/0/start.qsps","#), &[""]).unwrap();
    assert_eq!(names(&project.main), ["start", "b", "c", "last", "dot"]);
}

/// An archive whose names are these very bytes, with no flag to say that they are UTF-8.
fn zip(entries: &[(&[u8], &[u8])]) -> Vec<u8> {
    let stand_in = |index: usize, length: usize| format!("{index:~>length$}");
    let mut writer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (index, (name, bytes)) in entries.iter().enumerate() {
        writer.start_file(stand_in(index, name.len()), zip::write::SimpleFileOptions::default()).unwrap();
        std::io::Write::write_all(&mut writer, bytes).unwrap();
    }
    let mut archive = writer.finish().unwrap().into_inner();
    for (index, (name, _)) in entries.iter().enumerate() {
        let stand_in = stand_in(index, name.len());
        while let Some(at) = archive.windows(name.len()).position(|bytes| bytes == stand_in.as_bytes()) {
            archive[at..at + name.len()].copy_from_slice(name);
        }
    }
    archive
}

fn open_archive(archive: &[u8]) -> Result<Project, String> {
    let folder = folder(&[]);
    fs::write(folder.path().join("cave.aqsp"), archive).unwrap();
    let outer = format!("{}{}", folder.path().display(), std::path::MAIN_SEPARATOR);
    open(&folder, &["cave.aqsp"]).map_err(|error| error.to_string().replace(&outer, ""))
}

#[test]
fn an_archive_opens_whatever_wrote_its_names() {
    let game = "# a\ninclib 'Герой\\ёж.qsp'\n-".as_bytes();
    for library in [
        "Cave/герой/ёж.qsps".as_bytes(),
        "Cave/герои\u{306}/е\u{308}ж.qsps".as_bytes(),
        b"Cave\\\xA3\xA5\xE0\xAE\xA9\\\xF1\xA6.qsps",
        b"Cave\\\xE3\xE5\xF0\xEE\xE9\\\xB8\xE6.qsps",
    ] {
        let junk = (&b"__MACOSX/Cave/._game.qsps"[..], &b"\0\x05"[..]);
        let mut project = open_archive(&zip(&[(b"Cave/game.qsps", game), (library, b"# x\n-"), junk])).unwrap();
        assert_eq!((names(&project.main), project.name.as_str()), (vec!["a"], "cave"));
        assert!(project.main.locations[0].code.origin.as_ref().unwrap().file.ends_with("cave.aqsp/Cave/game.qsps"));
        assert_eq!(names(&project.library("Герой\\ёж.qsp").unwrap()), ["x"]);
        assert_eq!(project.lasting_inputs().len(), 1);
        let unpacked = project.folder.clone();
        drop(project);
        assert!(!unpacked.exists());
    }
    let inner = zip(&[(b"game.qsps", b"# a\n-")]);
    assert_eq!(names(&open_archive(&zip(&[(b"game.aqsp", &inner)])).unwrap().main), ["a"]);
}

#[test]
fn one_of_an_archives_games_can_be_named() {
    let folder = folder(&[]);
    let game = |name: &str| pack(&read(format!("# {name}\n-").as_bytes()).unwrap());
    fs::write(folder.path().join("two.zip"), zip(&[(b"in/a.qsp", &game("a")), (b"in/b.qsp", &game("b"))])).unwrap();
    assert!(
        open(&folder, &["two.zip"])
            .unwrap_err()
            .to_string()
            .ends_with("in: both a.qsp and b.qsp could be the game; name one")
    );
    assert_eq!(names(&open(&folder, &["two.zip/in/b.qsp"]).unwrap().main), ["b"]);
    assert!(open(&folder, &["two.zip/c.qsp"]).unwrap_err().to_string().ends_with("no such file in the archive"));
}

#[test]
fn a_hostile_or_broken_archive_is_refused() {
    let game = zip(&[(b"game.qsps", b"# a\n-")]);
    let claiming = |size: u32| {
        let mut archive = game.clone();
        let entry = archive.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
        archive[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
        archive
    };
    let mut crowd = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for number in 0..=50_000 {
        crowd.add_directory(number.to_string(), zip::write::SimpleFileOptions::default()).unwrap();
    }
    let prying = br#"{"project": [{"module": "a.qsp", "folders": [{"path": ".."}]}]}"#;
    for (archive, cause) in [
        (zip(&[(b"a/../../evil.qsps", b"")]), "leads outside the archive"),
        (zip(&[(b"..\\evil.qsps", b"")]), "leads outside the archive"),
        (zip(&[(b"/evil.qsps", b"")]), "leads outside the archive"),
        (zip(&[(b"C:evil.qsps", b"")]), "leads outside the archive"),
        (zip(&[(b"qsp-project.json", prying)]), "which is outside the archive"),
        (zip(&[(b"a.zip", &zip(&[(b"b.zip", &game)]))]), "too many times"),
        (zip(&[(b"readme.txt", b"")]), "cave.aqsp: no QSP game"),
        (crowd.finish().unwrap().into_inner(), "50001 entries"),
        (claiming(1 << 30), "unpacks to 1024 MiB"),
        (claiming(2), "cannot unpack \"game.qsps\""),
        (game[..game.len() - 30].to_vec(), "cut short"),
        (b"Rar!\x1A\x07\x01\0".to_vec(), "a .rar or .7z archive cannot be read; unpack it"),
    ] {
        let message = open_archive(&archive).map(drop).unwrap_err();
        assert!(message.starts_with("cave.aqsp") && message.contains(cause), "{message}");
    }
}
