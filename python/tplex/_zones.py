"""Time zones, which the command and pandas must read alike."""

import datetime as dt
import re
from typing import Any

import pandas as pd

from ._errors import UsageError

OFFSET = re.compile(r" ?(?:Z|UTC|GMT|UT)?([+-])(\d\d?):?(\d\d)?")


def parse_zone(zone: dt.tzinfo | str) -> dt.tzinfo:
    """Return the zone that the command takes a name for. Given +0530, pandas itself would drop the minutes."""
    offset = OFFSET.fullmatch(zone) if isinstance(zone, str) else None
    try:
        if offset:
            east = dt.timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
            return dt.timezone(east if offset[1] == "+" else -east)
        known: dt.tzinfo = pd.Timestamp(0, tz=zone).tz
        return known
    except (KeyError, TypeError, ValueError):
        advice = "use a name such as Europe/Paris or an offset such as +02:00"
        raise UsageError(f"timezone {zone!r} is unknown: {advice}") from None


def zone_name(zone: dt.tzinfo) -> str:
    """Return the name or the offset of a zone of zoneinfo, pytz, dateutil or datetime."""
    name = getattr(zone, "key", None) or getattr(zone, "zone", None)
    if name:
        return str(name)
    file = re.fullmatch(r"tzfile\('(?:.*zoneinfo/)?(\w.*)'\)", repr(zone))
    if file:
        return file[1]
    if zone.utcoffset(None) is None:
        raise UsageError(f"the zone {zone!r} has no name: pass one, as in timezone='Europe/Paris'")
    return f"{dt.datetime(2000, 1, 1, tzinfo=zone):%z}"


def with_day_of_on(keywords: dict[str, Any], zone: dt.tzinfo | str) -> dict[str, Any]:
    """Return the keywords with a midnight as ``on`` turned into its day, since pandas has no other way to name one.

    The command reads a day in zone. A day of another zone becomes a window, so that the data is read as before.
    """
    midnight = keywords.get("on")
    if not isinstance(midnight, dt.datetime) or midnight is pd.NaT or midnight.time() != dt.time():
        return keywords
    day = midnight.date()
    start, end = _bounds(day, midnight.tzinfo or zone)
    is_refused = bool(keywords.keys() & {"from_", "from", "to", "at"})  # and the command will say why
    if is_refused or [start, end] == _bounds(day, zone):
        return dict(keywords, on=day)
    if keywords.get("window") == "cover":  # this needs the day's last tick, which only the command knows
        raise UsageError("with window='cover', pass the zone of on as timezone too")
    return dict(keywords, on=None, from_=start, to=end - pd.Timedelta(nanoseconds=1))


def _bounds(day: dt.date, zone: dt.tzinfo | str) -> list[pd.Timestamp]:
    """Return the first instants of a day and of the next, in UTC."""
    midnights = [pd.Timestamp(day), pd.Timestamp(day + dt.timedelta(days=1))]
    return [time.tz_localize(zone, ambiguous=True, nonexistent="shift_forward").tz_convert("UTC") for time in midnights]
