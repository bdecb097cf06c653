//! What a board says about its tables.

/// A column that the product understands. Its other names are listed with commas, and match without regard to case,
/// accents, spaces, punctuation, small words such as "de", or a unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Field {
    pub name: &'static str,
    pub synonyms: &'static str,
    /// Headings that mean this field only where no column has a better name.
    pub weak_synonyms: &'static str,
    pub is_required: bool,
    /// Another field that makes this one unnecessary.
    pub stand_in: Option<&'static str>,
    /// Whether a template has it.
    pub is_usual: bool,
    /// A sample value, shown where a default is typed.
    pub example: &'static str,
}

impl Field {
    pub const fn optional(name: &'static str) -> Self {
        Self { name, synonyms: "", weak_synonyms: "", is_required: false, stand_in: None, is_usual: true, example: "" }
    }

    pub const fn required(name: &'static str) -> Self {
        Self { is_required: true, ..Self::optional(name) }
    }

    /// An optional field that templates leave out.
    pub const fn rare(name: &'static str) -> Self {
        Self { is_usual: false, ..Self::optional(name) }
    }

    pub const fn also(self, synonyms: &'static str) -> Self {
        Self { synonyms, ..self }
    }

    pub const fn maybe(self, weak_synonyms: &'static str) -> Self {
        Self { weak_synonyms, ..self }
    }

    pub const fn unless(self, stand_in: &'static str) -> Self {
        Self { stand_in: Some(stand_in), ..self }
    }

    pub const fn like(self, example: &'static str) -> Self {
        Self { example, ..self }
    }

    pub const ID: Self = Self::required("id").unless("name");
    pub const NAME: Self = Self::optional("name").also("full name, nome, nome completo, nombre, nombre completo");
    /// With [`Self::LONGITUDE`] and [`Self::COORDINATES`], what [`super::Row::position`] reads.
    pub const LATITUDE: Self = Self::optional("latitude")
        .also("lat, latitud, gps lat, gps latitude, geo lat")
        .maybe(
            "start latitude, start lat, home latitude, home lat, base latitude, base lat, depot latitude, depot lat, \
             site latitude, latitude base, latitude inicial, latitude origem, latitud base, latitud inicial, \
             latitud origen",
        )
        .like("-23.5505");
    pub const LONGITUDE: Self = Self::optional("longitude")
        .also("lon, lng, long, longitud, gps lon, gps lng, gps longitude, geo lon, geo lng")
        .maybe(
            "start longitude, start lon, start lng, home longitude, home lon, home lng, base longitude, base lon, \
             base lng, depot longitude, depot lon, depot lng, site longitude, longitude base, longitude inicial, \
             longitude origem, longitud base, longitud inicial, longitud origen",
        )
        .like("-46.6333");
    pub const COORDINATES: Self = Self::rare("coordinates")
        .also(
            "coords, lat lon, lat lng, lat long, latitude longitude, gps, geolocation, coordenadas, geolocalização, \
             geolocalización, latitud longitud, lon lat, lng lat, long lat, longitude latitude",
        )
        .maybe("position, start coordinates, home coordinates, base coordinates, posição, posición, wkt, geometry")
        .like("-23.5505, -46.6333");
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct TableSpec {
    /// A plural noun, which is also the name of its file.
    pub name: &'static str,
    /// Other words in the name of a file or sheet that holds it, listed with commas.
    pub synonyms: &'static str,
    pub most_rows: usize,
    /// None for a matrix, which is known by its name or its shape.
    pub fields: &'static [Field],
    pub is_optional: bool,
}

impl TableSpec {
    pub const fn new(name: &'static str, synonyms: &'static str, most_rows: usize, fields: &'static [Field]) -> Self {
        Self { name, synonyms, most_rows, fields, is_optional: false }
    }

    pub const fn optional(self) -> Self {
        Self { is_optional: true, ..self }
    }

    pub fn is_matrix(&self) -> bool {
        self.fields.is_empty()
    }

    pub fn position(&self, field: &str) -> Option<usize> {
        self.fields.iter().position(|other| other.name == field)
    }
}
