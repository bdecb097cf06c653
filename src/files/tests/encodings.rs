//! Short files in code pages, told by their spelling.

use encoding_rs::{MACINTOSH, WINDOWS_1250, WINDOWS_1252, WINDOWS_1253, WINDOWS_1254, WINDOWS_1257};
use oem_cp::{code_table::ENCODING_TABLE_CP_MAP, encode_string_checked};

use super::{assert_quiet, assert_says, pairs, read_with};
use crate::files::{Options, Report};

fn name_in(name: &[u8], options: &Options) -> (String, Report) {
    let technicians = [b"id;name;shift;x;y\n1;", name, b";8-16;0;0"].concat();
    let (mut day, report) =
        read_with(&[("technicians.csv", &technicians[..]), ("tasks.csv", b"id,duration")], options).unwrap();
    (day.technicians.remove(0).name, report)
}

#[test]
fn a_few_made_up_names_are_enough() {
    let windows = [
        (WINDOWS_1250, "Michał Wąsik|Dvořák Šťastný|Győző Szűcs|Ştefan Mănescu|Đurđa Perić"),
        (WINDOWS_1254, "Çağrı Şimşek|İsmail Işık"),
        (WINDOWS_1257, "Jānis Bērziņš"),
        (WINDOWS_1253, "Νίκος Παπαδόπουλος"),
        (MACINTOSH, "René Müller Søndergård"),
    ];
    let encoded = windows
        .into_iter()
        .flat_map(|(page, names)| names.split('|').map(move |name| (name, page.encode(name).0.into_owned())));
    let dos = [(850, "Jürgen Größe André"), (852, "Łukasz Żółć"), (857, "Ayşe Yıldız Doğan")];
    let dos = dos.map(|(page, name)| (name, encode_string_checked(name, ENCODING_TABLE_CP_MAP[&page]).unwrap()));
    for (name, bytes) in encoded.chain(dos) {
        assert_eq!(name_in(&bytes, &Options::default()).0, name);
    }
}

#[test]
fn western_names_stay_western_and_quiet() {
    for name in [
        "João Conceição",
        "Muñoz Peña",
        "Hélène Rivière",
        "Jörg Weiß",
        "Åsa Ström",
        "José Müller François",
        "Nicolò Città",
        "Søren Kærgård",
        "Café 20 m² 5 €",
    ] {
        let (read, report) = name_in(&WINDOWS_1252.encode(name).0, &Options::default());
        assert_eq!(read, name);
        assert_quiet(&report);
    }
}

#[test]
fn a_name_that_fits_two_code_pages_is_asked_about() {
    let bytes = WINDOWS_1250.encode("Dębski").0;
    assert_says(
        &name_in(&bytes, &Options::default()).1.messages[0].with_flags(),
        &["Dębski: --read technicians.encoding=windows-1250"],
    );
    let (name, report) =
        name_in(&bytes, &Options { readings: pairs(&[("encoding", "windows-1250")]), ..Options::default() });
    assert_eq!(name, "Dębski");
    assert_quiet(&report);
}
