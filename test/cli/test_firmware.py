"""The cases of benchmarks/cases/firmware, each with a twin that one small edit makes unsafe."""

import shutil
from pathlib import Path

from harness import CASES, PATIENCE, PROVED, REFUTED, UNKNOWN, CommandTest

FIRMWARE = CASES / "firmware"

TWINS = {
    "atomics.c": ("h + 1 == SLOTS", "h == SLOTS"),
    "block_cascade.c": ("v[i] <= 2.2f", "v[i] <= 1.3f"),
    "count_in_struct.c": ("y <= 1.5f", "y <= 0.99f"),
    "count_zeros.c": ("<= 32767);\n    }", "<= 32766);\n    }"),
    "float_bits.c": ("led < 12", "led < 9"),
    "inline_asm.c": ("#16", "#17"),
    "libm_at_init.c": ("(1.0f - pole) * x", "0.18f * x"),
    "memcpy_length.c": ("n < room ? q->head", "n <= room ? q->head"),
    "normalise.c": ("re >= -1.5f", "re >= -0.99f"),
    "pid_closed_loop.c": ("speed <= 2.0f", "speed <= 0.97f"),
    "sample_buffer.c": ("block[i] = x;", "block[i] = i == BLOCK - 1 ? 3.1f * x : x;"),
    "separate_files": ("y <= 1.25f", "y <= 0.99f"),
    "shift_loop.c": ("<= 180ull", "< 150ull"),
    "tunable_range.c": ("gain * x", "(r > 0.79f ? 2.1f : 1.0f) * gain * x"),
    "union_state.c": ("mean.named.tilt <= 120.0f", "mean.named.tilt <= 89.0f"),
}


class Firmware(CommandTest):
    def twin_of(self, name: str) -> Path:
        twin = self.directory / name
        is_folder = (FIRMWARE / name).is_dir()
        if is_folder:
            shutil.copytree(FIRMWARE / name, twin)
        else:
            shutil.copy(FIRMWARE / name, twin)
        main = twin / "main.c" if is_folder else twin
        text = main.read_text(encoding="utf-8")
        self.assertEqual(text.count(TWINS[name][0]), 1)
        main.write_text(text.replace(*TWINS[name]), encoding="utf-8")
        return twin

    def test_each_case_has_a_twin(self) -> None:
        self.assertEqual({path.name for path in FIRMWARE.iterdir()}, set(TWINS))

    def test_each_case_is_proved_and_its_twin_refuted(self) -> None:
        for name in TWINS:
            with self.subTest(name):
                for source, verdict in [(FIRMWARE / name, PROVED), (self.twin_of(name), REFUTED)]:
                    result = self.verify_with_evidence(source, [f"--timeout={PATIENCE}"])
                    self.assertEqual(result.returncode, verdict, result.stdout + result.stderr)

    def test_no_engine_alone_proves_a_twin(self) -> None:
        engines = set(self.invgen("--list-engines", expect=0).stdout.split()) - {"auto"}
        self.assertIn("filters", engines)
        for name in TWINS:
            twin = self.twin_of(name)
            for engine in sorted(engines):
                with self.subTest(name, engine=engine):
                    result = self.verify(twin, [f"--engine={engine}", "--timeout=0.5"])
                    self.assertIn(result.returncode, [REFUTED, UNKNOWN], result.stdout)
