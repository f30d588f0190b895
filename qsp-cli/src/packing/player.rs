//! An executable that a game is packed into.

use std::io::Write;
use std::path::Path;
use std::{env, fs};

use object::Object;
use object::read::elf::{ElfFile32, ElfFile64};
use object::read::macho::MachOFile64;
use qsp_front::read::size::Headroom;

use super::mark::Mark;
use super::{SECTION, macos, release};
use crate::disk;
use crate::failure::{Context, Result, bail, ensure};
use crate::shipping::{Contents, Properties};
use crate::target::{OWN_TRIPLE, System, Target};

/// How many times over the parcel is in memory while it is put into an executable.
const COPIES: u64 = 4;

pub struct Player {
    executable: Vec<u8>,
    mark: Mark,
}

impl Player {
    /// The one that was named. For another system, one from a release archive that lies near. Else that of qspc's own
    /// release, or qspc itself.
    pub fn find(target: Option<&Target>, named: Option<&Path>) -> Result<Self> {
        let path = match (named, target) {
            (Some(path), _) => path.to_owned(),
            (None, Some(target)) if !target.admits(OWN_TRIPLE) => release::find(target)?,
            (None, _) => match release::own(release::PLAYER_PLACES[0]) {
                Some(player) => player,
                None => {
                    env::current_exe().context("cannot find qspc's own file", "не удалось найти файл самого qspc")?
                }
            },
        };
        Self::read(&path, target).with_context(|| release::cannot_use(&path))
    }

    fn read(path: &Path, target: Option<&Target>) -> Result<Self> {
        let mut executable = release::file_in(path, &release::PLAYER_PLACES, |_| false)?;
        let mark = Mark::take(&mut executable)?;
        let Mark { version, triple, .. } = &mark;
        release::check_version(version)?;
        ensure!(
            target.is_none_or(|target| target.admits(triple)),
            "it is for {triple}, which is not the --target",
            "он для {triple}, а в --target указано другое"
        );
        ensure!(is_whole(&executable, System::of(triple)), "it is damaged or cut short", "он повреждён или обрезан");
        Ok(Self { executable, mark })
    }

    pub fn system(&self) -> System {
        System::of(&self.mark.triple)
    }

    pub fn has_window(&self) -> bool {
        self.mark.has_window
    }

    /// Whether it was linked with MSVC's shared runtime, which Windows does not come with.
    pub fn needs_visual_cpp(&self) -> bool {
        let imports = object::File::parse(&*self.executable).and_then(|file| file.imports()).unwrap_or_default();
        imports.iter().any(|import| import.library().to_ascii_lowercase().starts_with(b"vcruntime"))
    }

    /// Each format has its own place for data, so that the file can still be signed.
    pub fn write_with(self, contents: &Contents, properties: &Properties<'_>, output: &Path) -> Result<()> {
        Headroom::default().ask(usize::try_from(contents.size() * COPIES).unwrap_or(usize::MAX))?;
        let mut parcel = Vec::new();
        contents.write_parcel(&mut parcel)?;
        let (system, executable) = (self.system(), self.executable);
        disk::write_executable(output, |file: &mut fs::File| match system {
            System::Windows => Ok(file.write_all(properties.apply(executable, Some((SECTION, parcel)))?.data())?),
            System::Web => bail!("qspc does not run on the web", "qspc не работает в вебе"),
            System::Linux => Ok(libsui::Elf::new(&executable).append(SECTION, &parcel, file)?),
            System::Macos => Ok(file.write_all(&macos::with_parcel(&executable, parcel)?)?),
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
        System::Macos => <MachOFile64>::parse(executable).is_ok(),
        System::Web => false,
    }
}
