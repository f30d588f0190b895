//! Finds the WebView2 runtime that Windows has installed, in place of `WebView2Loader.dll`.
//!
//! With MSVC, `wry` links Microsoft's loader into the executable. With the GNU linker it can only import it from that
//! DLL, which is no part of Windows, and a game must be one file. The linker takes the two functions that `wry` calls
//! from here instead. They do what the loader does for the stable runtime: read its folder from the registry, and call
//! its entry point.
//!
//! `unsafe` is needed to export the functions and to call the runtime. Their signatures are those of `WebView2.h`, and
//! the entry point's arguments are those that Microsoft's loader gives it. Pointers from `wry` are passed on unread, and
//! the library is never unloaded.

#![allow(unsafe_code)]

use std::ffi::c_void;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::ptr;

use libloading::Library;
use windows_registry::{CURRENT_USER, LOCAL_MACHINE};
use windows_sys::Win32::Foundation::{E_FAIL, E_OUTOFMEMORY, S_OK};
use windows_sys::Win32::System::Com::CoTaskMemAlloc;
use windows_sys::Win32::System::Registry::KEY_WOW64_32KEY;
use windows_sys::core::{HRESULT, PCWSTR, PWSTR};

const STABLE_RUNTIME: &str = r"Software\Microsoft\EdgeUpdate\ClientState\{F3017226-FE2A-4295-8BDF-00C3A9A7E4C5}";
/// `ERROR_FILE_NOT_FOUND`, as an `HRESULT`.
const NOT_INSTALLED: HRESULT = 0x8007_0002_u32.cast_signed();

type Create = unsafe extern "system" fn(
    joins_running_browser: bool,
    runtime_kind: u32,
    data_folder: PCWSTR,
    options: *mut c_void,
    handler: *mut c_void,
) -> HRESULT;
const INSTALLED_KIND: u32 = 0;

/// It is named for its version.
fn runtime_folder() -> Option<PathBuf> {
    [LOCAL_MACHINE, CURRENT_USER].into_iter().find_map(|root| {
        let key = root.options().read().access(KEY_WOW64_32KEY).open(STABLE_RUNTIME).ok()?;
        Some(PathBuf::from(key.get_string("EBWebView").ok()?)).filter(|it| it.is_absolute() && library(it).is_file())
    })
}

fn library(runtime: &Path) -> PathBuf {
    let processor = if cfg!(target_arch = "x86_64") {
        "x64"
    } else if cfg!(target_arch = "x86") {
        "x86"
    } else {
        "arm64"
    };
    runtime.join("EBWebView").join(processor).join("EmbeddedBrowserWebView.dll")
}

#[unsafe(no_mangle)]
unsafe extern "system" fn GetAvailableCoreWebView2BrowserVersionString(_: PCWSTR, version: *mut PWSTR) -> HRESULT {
    let Some(folder) = runtime_folder() else { return NOT_INSTALLED };
    let name: Vec<u16> = folder.file_name().unwrap_or_default().to_string_lossy().encode_utf16().chain([0]).collect();
    // SAFETY: the block has room for the name. The caller gives a place for the pointer, and frees the block.
    unsafe {
        let copy = CoTaskMemAlloc(size_of_val(name.as_slice())).cast::<u16>();
        if copy.is_null() {
            return E_OUTOFMEMORY;
        }
        ptr::copy_nonoverlapping(name.as_ptr(), copy, name.len());
        version.write(copy);
    }
    S_OK
}

#[unsafe(no_mangle)]
unsafe extern "system" fn CreateCoreWebView2EnvironmentWithOptions(
    _: PCWSTR,
    data_folder: PCWSTR,
    options: *mut c_void,
    handler: *mut c_void,
) -> HRESULT {
    let Some(folder) = runtime_folder() else { return NOT_INSTALLED };
    // SAFETY: see the head of this file.
    unsafe {
        let Ok(runtime) = Library::new(library(&folder).as_os_str()).map(ManuallyDrop::new) else { return E_FAIL };
        let create = runtime.get::<Create>(b"CreateWebViewEnvironmentWithOptionsInternal\0");
        create.map_or(E_FAIL, |create| create(true, INSTALLED_KIND, data_folder, options, handler))
    }
}
