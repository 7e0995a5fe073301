"""What all subcommands share: flags, help, launching, and one error for the job."""
import re
import unittest

from support import GDI, PROBE, CommandTest


class FlagTest(CommandTest):
    program = PROBE

    def parsed(self, *words, **options):
        values = {}
        for line in self.output(*words, **options).splitlines():
            name, _, value = line.partition("=")
            values.setdefault(name, []).append(value)
        return values

    def test_defaults_hold(self):
        self.assertEqual(self.parsed("show", "flags", "g"), dict(
            graph=["g"], iterations=["20"], damping=["0.85"], undirected=["false"], json=["false"], provider=[""]))

    def test_common_flags_may_stand_anywhere(self):
        for place in range(4):
            words = ["show", "flags", "g"]
            words[place:place] = ["--json", "--provider", "tcp", "-n", "2"]
            values = self.parsed(*words)
            self.assertEqual((values["graph"], values["json"], values["provider"]), (["g"], ["true"], ["tcp"]))

    def test_provider_flag_overrides_the_variable(self):
        env = {"GDI_PROVIDER": "shm"}
        self.assertEqual(self.parsed("show", "flags", "g", env=env)["provider"], ["shm"])
        self.assertEqual(self.parsed("show", "flags", "g", "--provider=tcp", env=env)["provider"], ["tcp"])

    def test_repeated_flag_takes_one_value_each_time(self):
        values = self.parsed("show", "flags", "--edges", "L=a,b", "g", "-e", "[c,d]", "--edges=e", "-e", "-", "h")
        self.assertEqual(values["edges"], ["L=a,b", "[c,d]", "e", "-"])
        self.assertEqual(values["graph"] + values["more"], ["g", "h"])

    def test_arguments_may_look_like_anything(self):
        values = self.parsed("show", "flags", "fail", "flags", "show", "-", "-5", "", "[a,b]", "--", "--json", "--")
        self.assertEqual(values["graph"] + values["more"],
                         ["fail", "flags", "show", "-", "-5", "", "[a,b]", "--json", "--"])

    def test_numbers_are_decimal(self):
        self.assertEqual(self.parsed("show", "flags", "g", "--iterations", "010")["iterations"], ["10"])

    def test_wrong_usage_says_what_is_wrong(self):
        for line, message in {
            "": "a subcommand is missing: exchange, fail, show, routes; see gdi --help",
            "show": "a subcommand is missing: flags; see gdi show --help",
            "exchnage": 'unknown subcommand "exchnage"; did you mean exchange?',
            "show flgs": 'unknown subcommand "flgs"; did you mean flags?',
            "zzz": 'unknown subcommand "zzz"; see gdi --help',
            "--verison": 'unknown flag "--verison"; did you mean --version?',
            "show flags g --iteration=3": 'unknown flag "--iteration"; did you mean --iterations?',
            "fail --provder tcp": 'unknown flag "--provder"; did you mean --provider?',
            "fail extra": 'unexpected argument "extra"; see gdi fail --help',
            "show flags": "GRAPH is missing; see gdi show flags --help",
            "show flags g --iterations": "--iterations needs a value; see gdi show flags --help",
            "show flags g --iterations -1": '--iterations: "-1" is not a whole number of 0 or more',
            "show flags g --iterations 3x": '--iterations: "3x" is not a whole number of 0 or more',
            "show flags g --iterations 99999999999999999999": '--iterations: "99999999999999999999" is too large',
            "show flags g --damping nan": '--damping: "nan" is not a number',
            "show flags g --damping 1.5": '--damping: "1.5" is not between 0 and 1',
            "show flags g -n 3 --undirected --iterations 0": "those flags do not go together",
            "exchange --fate kil": '--fate: "kil" is not one of kill, quit, error, throw, alarm; did you mean kill?',
            "exchange -n 0": '-n: "0" is not between 1 and 1024',
            "-n 2 exchange -n 3": "-n is given more than once",
            "\x1b[2J": 'unknown subcommand "\\x1B[2J"; see gdi --help',
        }.items():
            with self.subTest(line):
                self.assertEqual(self.error(*line.split(), status=2), message)

    def test_toggle_cannot_be_misread_as_its_opposite(self):
        self.assertIn("undirected", self.error("show", "flags", "g", "--undirected=false", status=2))


class HelpTest(CommandTest):
    def test_every_subcommand_has_help_with_an_example(self):
        def visit(path):
            text = self.output(*path, "--help")
            if path:
                self.assertRegex(text, "Example:\n  .*gdi " + " ".join(path))
            listing = text.partition("Subcommands:\n")[2].partition("\n\n")[0]
            return 1 + sum(visit(path + [name]) for name in re.findall(r"(?m)^  (\w+)", listing))

        self.assertGreater(visit([]), 1)

    def test_help_shows_arguments_flags_and_defaults(self):
        text = self.output("help", "show", "flags", program=PROBE)
        for part in ("gdi show flags [FLAGS] GRAPH [MORE...]", "--iterations N", "(default: 20)", "--provider NAME"):
            self.assertIn(part, text)

    def test_version(self):
        self.assertRegex(self.output("--version"), r"\Agdi \d+\.\d+\.\d+\n\Z")

    def test_run_checks_its_own_flags(self):
        self.assertIn("PROGRAM is missing", self.error("run", "-n", 2, "--", status=2))
        self.assertIn("did you mean --provider?", self.error("run", "--provdier", "tcp", "--", "true", status=2))


class JobTest(CommandTest):
    program = PROBE

    def test_under_a_launcher_it_joins_that_job(self):
        lines = self.output("run", "-n", 2, PROBE, "exchange", "-n", 5, program=GDI).splitlines()
        self.assertCountEqual(lines, ["0 of 2", "1 of 2"])

    def test_error_of_all_ranks_shows_once(self):
        for flags in (["-n", 1], ["-n", 4], ["--throw"], ["--throw", "-n", 4]):
            self.assertEqual(self.error("fail", *flags), "nothing works")

    def test_error_of_one_rank_shows_in_place_of_its_echoes(self):
        for rank in (0, 2):
            words = ("exchange", "-n", 3, "--victim", rank, "--before", 1, "--fate")
            self.assertEqual(self.error(*words, "error"), "the disk is on fire")
            self.assertEqual(self.error(*words, "throw"), f"rank {rank} ran out of memory")

    def test_lost_rank_0_shows_once(self):
        self.assertEqual(self.error("exchange", "-n", 4, "--victim", 0), "rank 0 was killed by signal 9 (Killed)")

    def test_usage_error_of_all_ranks_shows_once(self):
        self.assertIn("unknown flag", self.error("run", "-n", 3, PROBE, "fail", "--zzz", program=GDI, status=2))

    def test_error_is_not_lost_behind_a_script_that_succeeds(self):
        for words, message in (("fail", "nothing works"), ("exchange --victim 0 --fate quit", "rank 0 was lost.*")):
            result = self.call("run", "-n", 3, "sh", "-c", f'"$0" {words}; true', PROBE, program=GDI)
            self.assertRegex(result.stderr, rf"\Agdi: {message}\n\Z")

    def test_results_that_cannot_be_written_are_an_error(self):
        with open("/dev/full", "w") as full:
            for ranks in (1, 2):
                self.assertIn("No space left", self.error("exchange", "-n", ranks, stdout=full))


if __name__ == "__main__":
    unittest.main()
