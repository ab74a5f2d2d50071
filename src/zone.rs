//! Time zones, from the system's own table, which its package manager keeps current.
//!
//! PostgreSQL's packages read the same table, so a day starts at the same moment on both sides. A table that
//! was compiled in would go stale whenever a country changed its clocks. The one that is inside the binary
//! serves only for a zone that the system lacks.

use std::{collections::BTreeSet, fmt, str::FromStr, sync::LazyLock};

use chrono::{FixedOffset, MappedLocalTime, NaiveDate, NaiveDateTime, NaiveTime, Offset, TimeZone, Utc};
use jiff::{
    Timestamp,
    tz::{self, AmbiguousOffset, TimeZoneDatabase},
};

static BUILT_IN: LazyLock<TimeZoneDatabase> = LazyLock::new(TimeZoneDatabase::bundled);
static NAMES: LazyLock<BTreeSet<String>> = LazyLock::new(|| {
    let names = tz::db().available().chain(BUILT_IN.available()).map(|name| name.as_str().to_owned());
    // Some systems keep copies of every zone in these folders.
    names.filter(|name| !name.starts_with("posix/") && !name.starts_with("right/")).collect()
});

/// It holds only a name. The rules are looked up on each use, so an update of the table needs no restart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Zone(&'static str);

impl Zone {
    pub const UTC: Self = Self("UTC");

    /// By name.
    pub fn all() -> impl Iterator<Item = Self> {
        NAMES.iter().map(|name| Self(name))
    }

    /// Where the clocks skip midnight, the day starts with its first hour that exists.
    pub fn start_of(self, day: NaiveDate) -> Option<chrono::DateTime<chrono::Utc>> {
        let midnight = day.and_time(chrono::NaiveTime::MIN);
        let hour = |hours| (midnight + chrono::TimeDelta::hours(hours)).and_local_timezone(self).earliest();
        (0..=24).find_map(hour).map(|start| start.to_utc())
    }

    pub fn name(self) -> &'static str {
        self.0
    }

    /// PostgreSQL reads a name such as CET as a fixed offset, with no summer time.
    pub fn is_offered(self) -> bool {
        self == Self::UTC || self.0.contains('/')
    }

    fn rules(self) -> tz::TimeZone {
        tz::db().get(self.0).or_else(|_| BUILT_IN.get(self.0)).unwrap_or(tz::TimeZone::UTC)
    }

    fn offset_at(self, at: Timestamp) -> ZoneOffset {
        let seconds = self.rules().to_offset(at).seconds();
        ZoneOffset { zone: self, at, fixed: FixedOffset::east_opt(seconds).unwrap_or(Utc.fix()) }
    }
}

#[derive(Debug, thiserror::Error)]
#[error("there is no such time zone")]
pub struct UnknownZone;

impl FromStr for Zone {
    type Err = UnknownZone;

    fn from_str(name: &str) -> Result<Self, UnknownZone> {
        NAMES.get(name).map(|name| Self(name)).ok_or(UnknownZone)
    }
}

impl fmt::Display for Zone {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.0)
    }
}

/// A zone's distance from UTC at one moment.
#[derive(Clone, Copy, Debug)]
pub struct ZoneOffset {
    zone: Zone,
    at: Timestamp,
    fixed: FixedOffset,
}

impl Offset for ZoneOffset {
    fn fix(&self) -> FixedOffset {
        self.fixed
    }
}

/// Such as "CEST".
impl fmt::Display for ZoneOffset {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.zone.rules().to_offset_info(self.at).abbreviation())
    }
}

impl TimeZone for Zone {
    type Offset = ZoneOffset;

    fn from_offset(offset: &ZoneOffset) -> Self {
        offset.zone
    }

    fn offset_from_local_datetime(&self, local: &NaiveDateTime) -> MappedLocalTime<ZoneOffset> {
        let local = tz::Offset::UTC.to_datetime(timestamp(local));
        let with = |offset: tz::Offset| self.offset_at(offset.to_timestamp(local).unwrap_or(Timestamp::MAX));
        match self.rules().to_ambiguous_timestamp(local).offset() {
            AmbiguousOffset::Unambiguous { offset } => MappedLocalTime::Single(with(offset)),
            AmbiguousOffset::Fold { before, after } => MappedLocalTime::Ambiguous(with(before), with(after)),
            AmbiguousOffset::Gap { .. } => MappedLocalTime::None,
        }
    }

    fn offset_from_utc_datetime(&self, utc: &NaiveDateTime) -> ZoneOffset {
        self.offset_at(timestamp(utc))
    }

    fn offset_from_local_date(&self, local: &NaiveDate) -> MappedLocalTime<ZoneOffset> {
        self.offset_from_local_datetime(&local.and_time(NaiveTime::MIN))
    }

    fn offset_from_utc_date(&self, utc: &NaiveDate) -> ZoneOffset {
        self.offset_from_utc_datetime(&utc.and_time(NaiveTime::MIN))
    }
}

/// Past the year 9999 the table says nothing, so any moment will do.
fn timestamp(at: &NaiveDateTime) -> Timestamp {
    Timestamp::from_second(at.and_utc().timestamp()).unwrap_or(Timestamp::UNIX_EPOCH)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_skipped_hour_has_no_moment_and_a_repeated_one_has_two() {
        let berlin: Zone = "Europe/Berlin".parse().unwrap();
        assert_eq!(berlin.with_ymd_and_hms(2025, 3, 30, 2, 30, 0), MappedLocalTime::None);
        let repeated = berlin.with_ymd_and_hms(2025, 10, 26, 2, 30, 0);
        assert_eq!(repeated.earliest().unwrap().to_rfc3339(), "2025-10-26T02:30:00+02:00");
        assert_eq!(repeated.latest().unwrap().to_rfc3339(), "2025-10-26T02:30:00+01:00");
        assert_eq!(repeated.earliest().unwrap().format("%Z").to_string(), "CEST");
        assert!("../etc/passwd".parse::<Zone>().is_err());
    }
}
