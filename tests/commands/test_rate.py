from pathlib import Path

from tests.designs import PAIR


def rate(command, *more, **changes):
    flags = [
        x for name, value in (PAIR | changes).items() if value for x in ("--set", f"{name}={value}")
    ]
    return command("rate", *flags, *more)


def test_it_prints_the_verdict_margins_torque_and_life(gearxl_command):
    run = rate(gearxl_command, hours=5000)
    lines = [" ".join(line.split()) for line in run.out.splitlines()]
    assert (run.status, lines[0][:16]) == (0, "OK: wear governs")
    assert {"Wear margin 1.78 passed", "Flank margin does not apply"} <= set(lines)
    # 4 N·m × 1.778^(2 / 2.15), since wear goes with torque^((1 + m) / 2)
    assert "Allowable torque 6.834 N·m" in lines
    assert "889 h (life_low) to 8,892 h" in run.out


def test_a_failed_verdict_is_a_result_and_bad_input_is_not(gearxl_command):
    failed = rate(gearxl_command, torque="3000 ft-lbs")
    assert (failed.status, failed.out[:5]) == (0, "FAILS")
    assert rate(gearxl_command, wheel="PA7").status == 1
    assert rate(gearxl_command, tork=4).status == 2


def test_without_a_torque_it_gives_the_allowable_one(gearxl_command):
    run = rate(gearxl_command, "--unit", "N·cm", torque=None, hours=5000)
    assert (run.status, "683.4 N·cm" in run.out) == (0, True)


def test_it_reads_a_curve_file(gearxl_command):
    Path("c.csv").write_text(
        "Our tests\n\nMaterial;Cycles;Strength [MPa]\nPA6;1E+09;1,5\n", "utf-16"
    )
    assert rate(gearxl_command, "--curves", "c.csv", hours=10).out.startswith("FAILS: root")


LOAD = ("--set", "output_torque=1", "--set", "speed=3000", "--set", "hours=100")


def test_a_sized_train_is_rated_from_the_same_table(gearxl_command):
    sizing = ("size", "--ratio", "30:1", "--pinion", "POM", "--wheel", "POM", *LOAD)
    for name in ("stages.csv", "stages.xlsx"):
        assert gearxl_command(*sizing, "--stages", "3", "-o", name).status == 0
        run = gearxl_command("rate", "--stages", name, *LOAD)
        lines = [line.split() for line in run.out.splitlines()]
        assert (run.status, lines[0][:3]) == (0, ["OK:", "in", "stage"])
        assert [line[0] for line in lines if "rpm" in line and "OK" in line] == ["1", "2", "3"]
        assert ["Output", "torque", "1", "N·m"] in lines
    assert "--stages" in gearxl_command(*sizing).err
    assert gearxl_command(*sizing, "--stages", "auto", "--set", "max_diameter=5").status == 1


def test_a_bad_cell_of_a_train_names_its_stage_and_column(gearxl_command):
    Path("s.csv").write_text("z1,z2,module\n20,60,1\n20,sixty,1\n")
    assert "error: stage 2, column z2:" in gearxl_command("rate", "--stages", "s.csv", *LOAD).err


def test_a_load_at_the_output_gets_the_allowable_torque_there(gearxl_command):
    run = rate(gearxl_command, torque=None, output_torque=10, hours=5000)
    figures = {
        line[:25].strip(): line[25:].split()[0] for line in run.out.splitlines() if line[25:]
    }
    gain = float(figures["Allowable output torque"]) / float(figures["Allowable torque"])
    assert abs(gain - 3 * float(figures["Efficiency"])) < 0.01
