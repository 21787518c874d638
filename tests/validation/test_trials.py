from dataclasses import replace
from math import exp, log, pi, sqrt

import numpy as np
import pytest

from lnggeo.api import Box, Footprint, KnownPool, Option, SteadyLeak, Weather, get_model
from lnggeo.parsing.problems import InputError
from lnggeo.validation.measurements import read_measurements
from lnggeo.validation.plot import draw_scores
from lnggeo.validation.statistics import performance_measures
from lnggeo.validation.trials import score_measurements, score_trials
from tests.validation.samples import FILES, SHARED_TRIALS, falling, toy, write_trials

needs_trials = pytest.mark.skipif(not SHARED_TRIALS.is_dir(), reason="the field trials are not in ../shared")


def test_statistics_match_a_hand_calculation():
    found = performance_measures(measured=np.array([1.0, 8.0]), predicted=np.array([2.0, 2.0]))
    assert vars(found) == pytest.approx(
        {
            "sf": (2 + 0.25) / 2,
            "fac2": 0.5,
            "mrb": (-1 / 1.5 + 6 / 5) / 2,
            "mg": sqrt(0.5 * 4),
            "mrse": ((1 / 1.5) ** 2 + (6 / 5) ** 2) / 2,
            "vg": exp((log(2) ** 2 + log(4) ** 2) / 2),
        }
    )
    assert found.unmet == ("vg",)


def test_a_prediction_of_zero_scores_badly_but_finitely():
    found = performance_measures(measured=np.array([5.0]), predicted=np.array([0.0]))
    assert found.mg == pytest.approx(1000)
    assert len(found.unmet) == 6


def test_each_series_is_scored_and_flagged_readings_are_left_out(tmp_path):
    board = score_trials(
        write_trials(tmp_path), [toy(surfaces=("land",)), toy(name="gas", hazard="vapor", unit="%")]
    )
    assert [
        (s.model, s.series, list(s.measured), list(s.predicted), s.on_other_surface) for s in board.scores
    ] == [
        ("toy", "Quarry", [10, 20], [10, 5], False),
        ("toy", "Lake", [2], [pytest.approx(4)], True),
        ("toy", "All", [10, 20, 2], pytest.approx([10, 5, 4]), True),
        ("gas", "Pond", [10], [10], False),
        ("gas", "All", [10], [10], False),
    ]
    assert "fire_gauges.csv: 1 of 4 readings left out" in board.notices[0]
    assert "vapor_arcs.csv: 1 of 2 readings left out" in board.notices[1]
    assert "toy cannot aim a gauge" in board.notices[2]


def test_gauges_are_placed_and_aimed_in_the_winds_frame(tmp_path):
    west_wind, north_wind, _ = read_measurements(write_trials(tmp_path)).trials
    assert west_wind.points == pytest.approx(np.array([[100, 0, 1], [0, 200, 2]]))
    assert west_wind.normals == pytest.approx(np.array([[-1, 0, 0], [0, -sqrt(3) / 2, 0.5]]))
    assert north_wind.points == pytest.approx(np.array([[0, 250, 0]]))


def test_a_gauge_is_scored_by_its_own_facing(tmp_path):
    def aimed(case):
        return replace(falling(case), evaluate_facing=lambda x, y, z, normals: 1 + normals[:, 2])

    assert score_trials(write_trials(tmp_path), [toy(compute=aimed)]).score(
        "toy", "Quarry"
    ).predicted == pytest.approx([1, 1.5])


def test_a_vapor_model_gets_the_trials_pool_if_it_can_take_it(tmp_path):
    trial = read_measurements(write_trials(tmp_path)).trials[-1]
    told = trial.case_for(toy(options=[Option(name="evaporation_rate", summary="")]))
    assert told.release == KnownPool(diameter=20, duration=120)
    assert told.options == {"evaporation_rate": pytest.approx(1 / pi)}
    assert trial.case_for(toy()).release == SteadyLeak(rate=100, duration=120)
    assert told.weather == Weather(
        wind_speed=4,
        wind_height=3,
        temperature=303.15,
        water_temperature=303.15,
        humidity=0.05,
        stability="E",
        pressure=94000,
        roughness=0.0002,
        obukhov_length=16,
    )


def test_a_model_that_fails_does_not_hide_the_others(tmp_path, install):
    def blank(case):
        return replace(falling(case), evaluate=lambda x, y, z: x * np.nan)

    install(toy(name="blank", compute=blank), toy(name="raises", compute=lambda case: 1 / 0), toy(), "broken")
    board = score_trials(write_trials(tmp_path))
    assert {score.model for score in board.scores} == {"toy"}
    assert [failure.split(":")[0] for failure in board.failures] == [
        "blank failed on Quarry1_a",
        "raises failed on Quarry1_a",
    ]


def test_a_model_in_another_unit_is_not_scored(tmp_path):
    board = score_trials(write_trials(tmp_path), [toy(unit="W/m2")])
    assert not board.scores
    assert "toy is not scored: it gives W/m2, not kW/m2." in board.notices


def test_one_kind_of_trial_is_enough_however_it_was_saved(tmp_path):
    for name in ("vapor_trials.csv", "vapor_arcs.csv"):
        (tmp_path / name).write_text("\n" + FILES[name].upper() + ",,\n", encoding="utf-16", newline="\r\n")
    (trial,) = read_measurements(tmp_path).trials
    assert (trial.series, list(trial.measured)) == ("POND", [10])


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("fire_trials.csv", "rh_pct", "rh", "rh_pct: This column is missing"),
        ("fire_trials.csv", "pressure_Pa", "RH_pct", "rh_pct: This column appears twice"),
        ("fire_trials.csv", "land", "ice", "line 2, surface: 'ice' does not fit"),
        ("fire_trials.csv", "Lake 2", "Quarry1_a", "line 3, trial: 'Quarry1_a' is listed twice"),
        ("fire_trials.csv", ",30,", ",,", "line 2, pool_diameter_m: This cell is empty"),
        ("fire_trials.csv", ",30,", ",30,5,", "line 2: The line has 10 cells"),
        ("fire_gauges.csv", "Lake 2", "Lake 3", "line 5, trial: .* Did you mean 'Lake 2'"),
        ("fire_gauges.csv", ",10,", ",ten,", "line 2, measured_kw_m2"),
        ("fire_gauges.csv", ",10,", ",nan,", "line 2, measured_kw_m2"),
        ("fire_gauges.csv", ",10,", ",-1,", "line 2, measured_kw_m2"),
        ("fire_gauges.csv", "fell over", "", "line 4, measured_kw_m2: A reading of zero"),
        ("fire_gauges.csv", "fell over", '"fell over', "line 4: This is not CSV"),
        ("vapor_trials.csv", ",E,", ",G,", "line 2, stability"),
        ("vapor_trials.csv", ",16,", ",0,", "line 2, obukhov_m"),
        ("vapor_arcs.csv", "0.1,", "10,", "line 2, peak_vol_frac: 10 is not possible"),
        ("vapor_arcs.csv", "a good one", "Outlier", "Every reading is flagged"),
        ("vapor_arcs.csv", FILES["vapor_arcs.csv"], "", "The file has no rows"),
    ],
)
def test_a_faulty_file_is_refused_with_its_place(tmp_path, name, old, new, message):
    with pytest.raises(InputError, match=f"{name}: {message}"):
        score_trials(write_trials(tmp_path, name, old, new))


def test_missing_files_are_refused(tmp_path):
    with pytest.raises(InputError, match="There is no such folder"):
        score_trials(tmp_path / "absent")
    with pytest.raises(InputError, match="holds no trials"):
        score_trials(tmp_path)
    for name in ("fire_gauges.csv", "vapor_trials.csv"):
        (tmp_path / name).write_text(FILES[name])
    with pytest.raises(InputError, match=r"fire_trials.csv: The file cannot be read.*\n.*vapor_arcs.csv"):
        score_trials(tmp_path)


def test_the_plot_has_measured_across_and_predicted_up(tmp_path):
    (axes,) = draw_scores(score_trials(write_trials(tmp_path), [toy()]).scores).axes
    _, quarry, lake = axes.collections
    assert quarry.get_offsets().tolist() == [[10, 10], [20, 5]]
    assert lake.get_offsets().tolist() == [[2, pytest.approx(4)]]
    assert axes.get_xlabel() == "Measured, kW/m2"


@needs_trials
def test_lngfire3_on_montoir():
    score = score_trials(SHARED_TRIALS, [get_model("lngfire3")]).score("lngfire3", "Montoir")
    assert len(score.measured) == 245
    assert 0.85 <= score.statistics.mg <= 1.2
    assert score.statistics.vg <= 1.10


@needs_trials
def test_dense_gas_on_the_arcs():
    score = score_trials(SHARED_TRIALS, [get_model("dense_gas")]).score("dense_gas")
    assert len(score.measured) == 24
    assert score.statistics.fac2 >= 0.7
    assert score.statistics.vg <= 1.7


def test_a_trench_and_its_gauges_are_turned_into_the_wind(tmp_path):
    """The wind is from the south, so north is +x and west is +y."""
    (tmp_path / "trench_trials.csv").write_text(
        "trial,length_m,width_m,wind_speed_m_s,wind_height_m,wind_from_deg,air_temp_c,rh_pct\n1,20,2,4,9,180,5,90"
    )
    (tmp_path / "trench_gauges.csv").write_text(
        "trial,side,east_m,north_m,height_m,facing_deg,measured_kw_m2\n1,downwind,0,25,1.5,180,20\n1,end,-50,0,1,90,20"
    )
    (trial,) = read_measurements(tmp_path).trials
    assert trial.case.surroundings.pool_shape(40).bounds == pytest.approx((-1, -10, 1, 10))
    assert trial.points == pytest.approx(np.array([[25, 0, 1.5], [0, 50, 1]]))
    assert trial.normals == pytest.approx(np.array([[-1, 0, 0], [0, -1, 0]]))
    board = score_trials(tmp_path, [toy()])
    assert [
        board.score("toy", f"Trenches, {side}").statistics.mg for side in ("downwind", "end")
    ] == pytest.approx([0.5, 1])


@needs_trials
def test_lngfire3_on_the_trenches():
    board = score_trials(SHARED_TRIALS, [get_model("lngfire3")])
    trenches, ends = (board.score("lngfire3", series) for series in ("Trenches", "Trenches, end"))
    assert (len(trenches.measured), len(ends.measured)) == (100, 33)
    assert ends.statistics.mg <= 1.25
    assert trenches.statistics.vg <= 1.35


def test_a_vapor_model_is_also_scored_on_the_pool_of_its_own_boiling(tmp_path):
    board = score_trials(write_trials(tmp_path), [get_model("dense_gas")])
    case = read_measurements(tmp_path).trials[-1].case
    (expected,) = get_model("dense_gas").run(case).evaluate(*np.array([[100.0], [0], [1]]))
    assert board.score("dense_gas (default boiling)").predicted == pytest.approx([expected])
    assert board.score("dense_gas").predicted != pytest.approx([expected])


def write_fence_trial(folder):
    (folder / "fence_trials.csv").write_text(
        "trial,spill_rate_kg_s,duration_s,pool_count,pool_radius_m,wind_m_s,wind_height_m,wind_toward_deg,"
        "roughness_m,stability,air_temp_c,rh_pct,pond_temp_c,spill_x_m,fence_x_min_m,fence_x_max_m,"
        "fence_half_width_m,fence_height_m\nYard1,50,60,4,5,3,2,90,0.01,E,20,,10,-30,-80,0,20,8\n"
    )
    (folder / "fence_arcs.csv").write_text(
        "trial,arc_m,peak_vol_frac,sensor_height_m,sensor_y_m\nYard1,50,0.1,1;5,-20;0;40\n"
    )
    return folder


def test_a_fence_trial_is_turned_into_the_wind_and_scored_apart_by_its_highest_sensor(tmp_path):
    trial = read_measurements(write_fence_trial(write_trials(tmp_path))).trials[-1]
    # The wind blows along the files' y, so the case's x is their y, and its y their -x from the spill.
    assert trial.case.surroundings.barriers(500).lines[0].bounds == pytest.approx((-20, -30, 20, 50))
    assert trial.points[-1] == pytest.approx((40, -80, 5))
    assert (trial.pool_diameter, trial.case.weather.water_temperature) == pytest.approx((20, 283.15))

    def sloping(case):
        return Footprint(evaluate=lambda x, y, z: np.abs(x + z), bounds=lambda level: Box.around(100))

    blind = replace(toy(name="blind", hazard="vapor", unit="%"), compute=sloping)
    board = score_trials(tmp_path, [blind, replace(blind, name="seeing", uses=frozenset({"barriers"}))])
    assert board.score("seeing", "Yard").predicted == pytest.approx([45])
    assert [len(board.score(name).measured) for name in ("blind", "seeing")] == [1, 1]
    assert {score.series for score in board.scores if score.model == "blind"} == {"Pond", "All"}


@needs_trials
def test_shallow_layer_on_the_arcs_and_behind_falcons_fence():
    measurements, model = read_measurements(SHARED_TRIALS), get_model("shallow_layer")
    # On the trials' own pools only, which halves the time.
    trials = tuple(
        replace(each, case=each.case_for(model), pool_diameter=None) for each in measurements.trials
    )
    board = score_measurements(replace(measurements, trials=trials), [model])
    in_the_open, falcon = board.score("shallow_layer"), board.score("shallow_layer", "Falcon")
    assert (len(in_the_open.measured), len(falcon.measured)) == (24, 6)
    assert in_the_open.statistics.vg <= 1.5
    assert in_the_open.statistics.fac2 >= 0.75
    assert falcon.statistics.fac2 >= 5 / 6
