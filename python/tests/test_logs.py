"""Dated logs in DataFrames, and what is said of their faults."""

from datetime import date, time, timedelta
from typing import Any

import numpy as np
import pandas as pd
import pytest
from conftest import model

from devs_ms import RequestError

ZONE = "Europe/Paris"


def calls() -> pd.DataFrame:
    """A call every 50 minutes, over the night in which the clocks go back."""
    opened = pd.date_range("2026-10-23", "2026-10-28", freq="50min", tz=ZONE)
    minutes = np.resize([12.5, 70, np.nan, 31], len(opened))
    return pd.DataFrame({"Opened": opened, "Handle time (min)": minutes})


def test_a_roster_keeps_to_the_clocks_of_the_log() -> None:
    # One agent, who begins no call before 08:00.
    log, free, waits = calls(), 0.0, []
    readings = log.Opened.dt.tz_localize(None) - pd.Timestamp("2026-10-23")
    lengths = log["Handle time (min)"].fillna(20) * 60
    for came, length in sorted(zip(readings.dt.total_seconds(), lengths, strict=True)):
        begins = max(came, free)
        begins = max(begins, begins // 86_400 * 86_400 + 8 * 3600)
        waits.append(begins - came)
        free = begins + length
    result = model("desk").run(
        input=log, time_column="Opened", local_time=True, end="9d", staff="0 for 8h, 1 for 16h"
    )
    assert result.statistics["wait"] == pytest.approx(np.mean(waits))


def test_rosters_are_swept_as_text_or_as_pairs() -> None:
    rosters = ["0 for 8h, 1 for 16h", [(0, timedelta(hours=6)), (1, "18h")], 1]
    log = [{"time": "1h", "handle_time": "1min"}]
    runs = model("desk").experiment(input=log, end="1d", sweep={"staff": rosters})
    assert list(runs.wait / 3600) == [7, 5, 0]
    assert model("desk").run(input=log, end="1d", staff=rosters[1]).statistics["wait"] == 5 * 3600


def test_advice_names_keywords_and_rows(capsys: pytest.CaptureFixture[str]) -> None:
    with pytest.raises(RequestError, match=r"^`input`: .*`time_column` names another"):
        model("desk").run(input=calls(), end="1d")
    with pytest.raises(RequestError, match='such as `end="1h"`'):
        model("desk").run()
    log = calls().rename(columns={"Opened": "time"}).assign(note="two\nlines").iloc[10:]
    model("desk").run(input=log, end="9d")
    # Row 62 is the first after the change, which comes 51 hours into the log.
    assert "warning: row 62 of `input`: the clocks have changed" in capsys.readouterr().err
    log.loc[17, "time"] = pd.NaT
    with pytest.raises(RequestError, match=r"^row 17 of `input`: the time is missing"):
        model("desk").run(input=log, end="1d")


@pytest.mark.parametrize(
    "settings",
    [
        {"origin": pd.Timestamp("2026-10-22", tz=ZONE)},
        {"origin": np.datetime64("2026-10-22T00:00:00.000000000")},
        {"origin": date(2026, 10, 22), "time_zone": calls().Opened.dt.tz},
    ],
)
def test_an_origin_may_be_any_kind_of_date(settings: dict[str, Any]) -> None:
    log = calls().head(1).set_index("Opened")
    ignored: dict[str, Any] = {
        "month": pd.Period("2026-10"),
        "shift": pd.Interval(0, 8),
        "hour": time(8),
    }
    log = log.assign(**ignored)
    records = model("desk").run(input=log, end="2d", records=True, **settings).records
    assert list(records.arrived) == [86_400]
