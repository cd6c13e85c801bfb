//! The system's fonts, for drawing text.

use std::collections::BTreeSet;
use std::sync::{LazyLock, Mutex, PoisonError};

use usvg::fontdb::{Database, Family};
use usvg::{Font, FontData, FontKey, FontResolver, FontdbResolver};

use crate::convert::svg::SvgWarning;

const SERIF: [&str; 5] =
    ["Times New Roman", "Times", "Liberation Serif", "Noto Serif", "DejaVu Serif"];
const SANS_SERIF: [&str; 5] = ["Arial", "Helvetica", "Liberation Sans", "Noto Sans", "DejaVu Sans"];
const MONOSPACE: [&str; 5] =
    ["Courier New", "Menlo", "Liberation Mono", "Noto Sans Mono", "DejaVu Sans Mono"];

/// Loads the fonts when text first asks for one.
static SYSTEM: LazyLock<FontdbResolver> = LazyLock::new(|| {
    FontdbResolver::new(|| {
        let mut fonts = Database::new();
        fonts.load_system_fonts();
        with_generic_families(fonts)
    })
});

/// Points each generic family at a font that is installed.
fn with_generic_families(mut fonts: Database) -> Database {
    let installed: BTreeSet<String> =
        fonts.faces().flat_map(|face| &face.families).map(|(name, _)| name.clone()).collect();
    let choose = |fonts: &Database, generic, usual: [&str; 5]| {
        let mut names = [fonts.family_name(&generic)].into_iter().chain(usual).chain(SANS_SERIF);
        let found = names.find_map(|name| installed.get(name));
        found.or(installed.first()).cloned().unwrap_or_default()
    };
    fonts.set_serif_family(choose(&fonts, Family::Serif, SERIF));
    fonts.set_sans_serif_family(choose(&fonts, Family::SansSerif, SANS_SERIF));
    fonts.set_monospace_family(choose(&fonts, Family::Monospace, MONOSPACE));
    fonts.set_cursive_family(choose(&fonts, Family::Cursive, SERIF));
    fonts.set_fantasy_family(choose(&fonts, Family::Fantasy, SANS_SERIF));
    fonts
}

/// Finds fonts for one picture, and notes what it could not find.
pub(super) struct Fonts<'a> {
    source: &'a FontdbResolver,
    worst: Mutex<Option<SvgWarning>>,
}

impl<'a> Fonts<'a> {
    pub fn system() -> Self {
        Self::new(&SYSTEM)
    }

    fn new(source: &'a FontdbResolver) -> Self {
        Self { source, worst: Mutex::new(None) }
    }

    pub fn into_warning(self) -> Option<SvgWarning> {
        self.worst.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    fn warn_unless(&self, found: Option<FontKey>, warning: SvgWarning) -> Option<FontKey> {
        if found.is_none() {
            let mut worst = self.worst.lock().unwrap_or_else(PoisonError::into_inner);
            *worst = worst.take().into_iter().chain([warning]).min();
        }
        found
    }
}

impl FontResolver for Fonts<'_> {
    fn select_font(&self, font: &Font) -> Option<FontKey> {
        self.warn_unless(self.source.select_font(font), SvgWarning::NoFonts)
    }

    fn select_fallback(&self, character: char, font: &Font, used: &[FontKey]) -> Option<FontKey> {
        let found = self.source.select_fallback(character, font, used);
        self.warn_unless(found, SvgWarning::MissingCharacter(character))
    }

    fn load(&self, key: FontKey) -> Option<FontData> {
        self.source.load(key)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Lays out `content` with the given fonts alone, and tells whether it made any ink.
    fn set(content: &str, files: &[&[u8]]) -> (bool, Option<SvgWarning>) {
        let mut database = Database::new();
        files.iter().for_each(|file| database.load_font_data(file.to_vec()));
        let source = FontdbResolver::new(|| with_generic_families(database));
        let fonts = Fonts::new(&source);
        let text = format!(
            "<svg viewBox='0 0 99 99'><text y='50' font-family='Absent, cursive'>{content}</text></svg>"
        );
        let resolvers = usvg::Resolvers { font: &fonts, ..usvg::Resolvers::default() };
        let tree = usvg::Tree::from_str(&text, &usvg::Options::default(), &resolvers).unwrap();
        drop(resolvers);
        (tree.has_text_nodes(), fonts.into_warning())
    }

    #[test]
    fn any_installed_font_stands_in_for_a_missing_family() {
        assert_eq!(set("Hi", &[dejavu::serif::regular()]), (true, None));
    }

    #[test]
    fn text_that_cannot_be_drawn_is_reported() {
        assert_eq!(set("Hi", &[]), (false, Some(SvgWarning::NoFonts)));
        assert_eq!(
            set("a漢", &[dejavu::serif::regular()]).1,
            Some(SvgWarning::MissingCharacter('漢'))
        );
    }
}
