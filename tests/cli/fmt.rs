use std::fs;

use crate::{folder_with, wscan, wscan_in};

const UNTIDY: &str = "X( a )|B . % stays\n";
const TIDY: &str = "X(a) | B. % stays\n";

#[test]
fn check_names_the_file_and_fmt_rewrites_it() {
    let folder = folder_with(&[("a.soqe", UNTIDY), ("b.soqe", TIDY)]);
    let text = || fs::read_to_string(folder.path().join("a.soqe")).unwrap();
    let run = wscan_in(folder.path(), "fmt --check a.soqe b.soqe", "");
    assert_eq!((run.status, &*run.stdout, &*text()), (1, "a.soqe is not formatted\n", UNTIDY));
    assert_eq!((wscan_in(folder.path(), "fmt a.soqe", "").status, &*text()), (0, TIDY));
    assert_eq!(wscan_in(folder.path(), "fmt --check a.soqe", "").status, 0);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn a_filter_gives_back_a_broken_text_unchanged() {
    assert_eq!(wscan("fmt -", UNTIDY).stdout, TIDY);
    let run = wscan("fmt -", "A  &  B.\nP(.\n");
    assert_eq!((run.status, &*run.stdout), (2, "A  &  B.\nP(.\n"));
}

#[test]
fn the_encoding_is_kept() {
    let utf16 =
        |text: &str| -> Vec<u8> { format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect() };
    let folder = folder_with(&[]);
    let path = folder.path().join("a.soqe");
    fs::write(&path, utf16(UNTIDY)).unwrap();
    assert_eq!(wscan_in(folder.path(), "fmt a.soqe", "").status, 0);
    assert_eq!(fs::read(&path).unwrap(), utf16(TIDY));
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = folder_with(&[("a.soqe", UNTIDY)]);
    let (file, link) = (folder.path().join("a.soqe"), folder.path().join("link.soqe"));
    symlink(&file, &link).unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o400)).unwrap();
    assert_eq!(wscan_in(folder.path(), "fmt link.soqe", "").stderr, "error: cannot write link.soqe: it is read-only\n");
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    assert_eq!(wscan_in(folder.path(), "fmt link.soqe", "").status, 0);
    assert_eq!(fs::read_to_string(&file).unwrap(), TIDY);
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
    assert!(link.is_symlink());
}
