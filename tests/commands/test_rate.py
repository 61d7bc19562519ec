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
