//! The files that `qspc pack --target web` makes, around a stand-in for the player. `.ci/web` plays real ones.

#[allow(dead_code, reason = "these tests need only a part of it")]
mod common;

use std::fs::{self, File};
use std::io::Write;

use common::Folder;

const VERSION: &str = env!("CARGO_PKG_VERSION");

fn player(version: &str) -> Vec<u8> {
    let builder = flate2::GzBuilder::new().comment(format!("qspc web player {version}"));
    let mut player = builder.write(Vec::new(), Default::default());
    player.write_all(b"\0asm").unwrap();
    player.finish().unwrap()
}

/// With a release archive beside the game, for another system.
fn folder() -> Folder {
    let folder = Folder::with(&[("game/cave.qsps", "# a\nview 'Карта.svg' & 'site'\n-"), ("game/Карта.svg", "<svg/>")]);
    let archive = File::create(folder.0.path().join(format!("qspc-{VERSION}-x86_64-pc-windows-gnu.zip"))).unwrap();
    let mut archive = zip::ZipWriter::new(archive);
    archive.start_file("qspc/lib/qspc-web-player", zip::write::SimpleFileOptions::DEFAULT).unwrap();
    archive.write_all(&player(VERSION)).unwrap();
    archive.finish().unwrap();
    folder
}

#[track_caller]
fn pack(folder: &Folder, output: &str) {
    let packed = folder.qspc(&format!("pack game/cave.qsps --target web -o {output}"));
    assert_eq!(packed.status, Some(0), "{packed:?}");
}

fn media(folder: &Folder, site: &str) -> Vec<String> {
    let files = folder.0.path().join(site).join("qspc/media").read_dir().unwrap();
    files.map(|file| file.unwrap().file_name().into_string().unwrap()).collect()
}

#[test]
fn a_zip_is_the_folder_with_plain_names_and_the_same_each_time() {
    let folder = folder();
    ["site", "a.zip", "b.zip"].into_iter().for_each(|output| pack(&folder, output));
    let read = |path: &str| fs::read(folder.0.path().join(path)).unwrap();
    assert!(read("a.zip") == read("b.zip"));
    let mut zip = zip::ZipArchive::new(File::open(folder.0.path().join("a.zip")).unwrap()).unwrap();
    assert_eq!(zip.len(), 6);
    for index in 0..zip.len() {
        let (mut entry, mut bytes) = (zip.by_index(index).unwrap(), Vec::new());
        std::io::copy(&mut entry, &mut bytes).unwrap();
        let name = String::from_utf8(entry.name_raw().to_vec()).unwrap();
        assert!(name.is_ascii() && bytes == read(&format!("site/{name}")), "{name}");
    }
}

#[test]
fn a_site_is_replaced_in_place_and_is_no_part_of_its_game() {
    for site in ["game/site", "game"] {
        let folder = folder();
        folder.write("game/cave.qsps", "# a\nview 'Карта.svg' & 'site qspc'\n-");
        folder.write(&format!("{site}/CNAME"), "mine");
        pack(&folder, site);
        let before = media(&folder, site);
        folder.write("game/Карта.svg", "<svg></svg>");
        pack(&folder, site);
        let after = media(&folder, site);
        assert!(before.len() == 1 && after.len() == 1 && before != after, "{before:?} {after:?}");
        assert!(folder.0.path().join(site).join("CNAME").exists());
    }
}

#[test]
fn a_build_has_an_id_that_changes_with_its_code_and_its_media() {
    let folder = folder();
    let mut ids = std::collections::HashSet::new();
    for (path, text) in [("none", ""), ("game/Карта.svg", "<svg />"), ("game/cave.qsps", "# a\nview 'карта.svg'\n-")]
    {
        folder.write(path, text);
        pack(&folder, "site");
        assert!(ids.insert(fs::read(folder.0.path().join("site/qspc/build.txt")).unwrap()), "{path}");
    }
}

#[test]
fn what_cannot_be_done_is_said_and_replaces_nothing() {
    let folder = folder();
    folder.write("blog/index.html", "mine");
    let whole = player(VERSION);
    fs::write(folder.0.path().join("cut"), &whole[..whole.len() - 5]).unwrap();
    fs::write(folder.0.path().join("old"), player("0.0.1")).unwrap();
    for (flags, complaint) in [
        ("-o blog", "an index.html that qspc did not make"),
        ("-o cut", "is a file"),
        ("-o a.html --assets beside", "name a folder"),
        ("--ui terminal", "the web has one player"),
        ("--player cut", "damaged"),
        ("--player old", "qspc 0.0.1"),
        ("--player blog/index.html", "not qspc's web player"),
    ] {
        let refused = folder.qspc(&format!("pack game --target web {flags}"));
        assert!(refused.status == Some(2) && refused.err.contains(complaint), "{flags}: {refused:?}");
    }
    assert_eq!(fs::read(folder.0.path().join("blog/index.html")).unwrap(), b"mine");
    let alone = Folder::with(&[("a.qsps", "# a\n-")]).qspc("pack a.qsps --target web");
    assert!(alone.err.contains("needs a release archive"), "{alone:?}");
}

#[test]
fn ogg_is_warned_of_only_for_the_web() {
    let folder = folder();
    folder.write("game/cave.qsps", "# a\nplay 'rain.OGG' & play 'wind.mp3'\n-");
    ["game/rain.OGG", "game/wind.mp3"].into_iter().for_each(|sound| folder.write(sound, "sound"));
    let said = |flags: &str| folder.qspc(&format!("pack game/cave.qsps {flags}")).err;
    assert!(said("--target web -o site").contains("warning: rain.OGG: an iPhone or a Mac plays Ogg only"));
    assert!(!said("-o cave.exe").contains("Ogg"));
}

#[test]
fn a_zip_that_itch_would_refuse_is_warned_of() {
    let folder = folder();
    let pack = || folder.qspc("pack game/cave.qsps --target web -o game.zip").err;
    // The page has five files of its own, and the game had one.
    (0..994).for_each(|number| folder.write(&format!("game/{number}.svg"), &format!("<svg id='{number}'/>")));
    assert!(!pack().contains("itch.io"));
    folder.write("game/last.svg", "<svg id='last'/>");
    assert!(pack().contains("itch.io takes 1000 files at most, and there are 1001"));
}
