//! The ways in which one address is typed.

use proptest::prelude::*;

use super::{Extract, Located, Map, house, street};

const STREETS: [&str; 16] = [
    "Mühlenstraße",
    "Pohjoinen Myllykatu,name:sv=Norra Kvarngatan,old_name=Jauhokuja",
    "Myllykatu",
    "Rua Doutor João da Conceição",
    "Avenida Vinte e Cinco de Março",
    "Rue de l'Église",
    "Via Giuseppe Garibaldi",
    "Adama Mickiewicza",
    "Saint John's Road",
    "West 5th Street",
    "Park Road",
    "Hill Street",
    "Prinsengracht",
    "Calle de Alcalá",
    "Łąkowa",
    "Avenue D",
];

fn town() -> Map {
    let mut extract = Extract::default();
    for (name, north) in STREETS.iter().zip(0..) {
        street(&mut extract, [0.0, f64::from(north) / 10.0], name, &[3, 4, 12], "addr:city=Westby,addr:postcode=01234");
    }
    Map::new(&extract)
}

#[test]
fn every_usual_spelling_finds_the_house() {
    let spellings: [&[&str]; 16] = [
        &[
            "Mühlenstr. 12",
            "MUEHLENSTRASSE 12",
            "Muhlen Str 12, 2. OG links",
            "Mühlenstrase 12",
            "Mühlenstr.12, 01234 Westby",
        ],
        &[
            "Pohj. Myllykatu 12 B 4",
            "Norra Kvarng. 12",
            "Jauhokuja 12",
            "pohjoinen myllyk. 12 as 3",
            "Pohjonen Myllykatu 12",
        ],
        &[
            "12 Myllykatu",
            "Firma Oy, myllykatu 12, 3. krs",
            "Firma Myllykatu 12",
            "01234 Westby, Myllykatu 12",
            "Mylykatu 12",
        ],
        &[
            "R. Dr. Joao da Conceicao, 12 - apto 3",
            "Rua João Conceição, nº 12, 4º andar",
            "Joao da Conceicao 12, Westby - SP",
        ],
        &["Av. 25 de Marco, 12", "avenida vinte e cinco de marco 12, CEP 01234"],
        &["12, rue de l'Eglise", "12 r. de l’église, 01234 Westby, France", "Bât. 3, 12 rue de l eglise"],
        &["Via Garibaldi 12", "V. G. Garibaldi, 12/3", "via giuseppe garibadli n. 12"],
        &["ul. Mickiewicza 12/4", "ul. Adama Mickiewicza 12 m. 3"],
        &[
            "12 St Johns Rd",
            "Flat 3, 12 St. John's Road, Westby",
            "3/12 Saint Johns Road",
            "12-14 St Johns Rd (ring twice)",
        ],
        &["12 W 5th St Apt 4", "12 West Fifth Street #3, Westby, NY 01234-9999, USA"],
        &["12 Park Rd 4", "Unit 4 12 Park Road", "12 Prak Road", "12 Park Road, key under the mat"],
        &["Rose Court, 12 Hill Street\nWestby", "No. 12 Hill St."],
        &["Prinsengr. 12-3", "Prinsen gracht 12 hs"],
        &["C/ Alcalá, 12, 3º B", "calle alcala 12"],
        &["Lakowa 12"],
        &["12 Ave D"],
    ];
    let map = town();
    for (spellings, north) in spellings.iter().zip(0..) {
        for address in *spellings {
            map.places(address, Located::Exact, house([0.0, f64::from(north) / 10.0], 12));
        }
    }
}

#[test]
fn a_street_that_is_only_like_one_on_the_map_is_not_taken_for_it() {
    let map = town();
    for address in [
        "Eteläinen Myllykatu 12",
        "Myllytie 12",
        "Mühlenweg 12",
        "Alte Mühlenstraße 12",
        "12 Victoria Park Road",
        "12 Park Road North",
        "12 Park Lane",
        "12 Park Dr",
        "12 Mill Street",
        "12 East 5th Street",
        "12 West 6th Street",
        "12 Avenue L",
        "Rua Vinte e Cinco de Março 12",
        "Westby",
    ] {
        map.doubts(address, "not on the map");
    }
    assert_eq!(map.geocoder.candidates("12 Mill Street", &map.settings)[0].label, "Hill Street 12, 01234 Westby");
}

#[test]
fn a_mended_typo_is_placed_and_told() {
    assert_eq!(town().find("Mylykatu 12").doubt.unwrap(), "it was read as Myllykatu 12, 01234 Westby");
    assert_eq!(town().find("myllyk. 12").doubt, None);
}

#[test]
fn no_text_makes_it_panic() {
    let map = town();
    let pieces =
        "(Myllykatu|rua|Park|Rd|12|3|99999999999|[a-cÅßł字ª½]|th|bis|no|Westby|01234|PL|vinte|e|[ ,./'#-]{1,2}){0,14}";
    let config = ProptestConfig { cases: 600, failure_persistence: None, ..ProptestConfig::default() };
    proptest!(config, |(address in pieces)| {
        let finding = map.find(&address);
        prop_assert!(finding.found.is_some() || finding.doubt.is_some());
        prop_assert!(map.geocoder.candidates(&address, &map.settings).iter().all(|found| found.position.is_valid()));
    });
}

#[test]
fn a_house_number_of_five_digits_is_no_postcode() {
    let (mut extract, place) = (Extract::default(), house([0.0, 0.0], 1));
    extract.node(place, "addr:street=Long Boulevard,addr:housenumber=14200,addr:postcode=91423");
    let map = Map::new(&extract);
    for address in ["14200 Long Blvd 91423", "14200 Long Blvd 91499", "Long Blvd 14200, 91423", "Long Blvd, 14200"] {
        map.places(address, Located::Exact, place);
    }
}
