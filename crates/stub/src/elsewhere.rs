//! Other surroundings for a run, to show that stubs do not lean on this machine or this moment.

use serde::{Deserialize, Serialize};

/// What is absent or zero stays as it is here.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Elsewhere {
    pub zone: Option<String>,
    /// A language tag.
    pub locale: Option<String>,
    pub hours_later: u32,
    pub more_cores: u32,
}

impl Elsewhere {
    /// Each of its differences alone. The day is first: another zone may be on another date, and would get the blame.
    pub fn parts(&self) -> Vec<Self> {
        let here = Self::default;
        let parts = [
            Self { hours_later: self.hours_later, ..here() },
            Self { zone: self.zone.clone(), ..here() },
            Self { locale: self.locale.clone(), ..here() },
            Self { more_cores: self.more_cores, ..here() },
        ];
        parts.into_iter().filter(|part| *part != here()).collect()
    }
}

/// Of one difference, to end a sentence such as "It fails".
impl std::fmt::Display for Elsewhere {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(match self {
            Self { zone: Some(_), .. } => "in another time zone",
            Self { locale: Some(_), .. } => "in another locale",
            Self { more_cores: 1.., .. } => "with more cores",
            Self { .. } => "on another day",
        })
    }
}
