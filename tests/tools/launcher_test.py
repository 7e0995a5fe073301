"""gdi run: output, input, endings, signals, placement, and what is left afterwards."""
import contextlib
import fcntl
import os
import pty
import select
import shutil
import signal
import subprocess
import termios
import unittest
from collections import Counter
from pathlib import Path

from support import GDI, PATIENCE, PROBE, CommandTest, process_status, processes_in_session

FOR_EVER = "exec sleep 1000"
# Leaves a daemon, and a file named as by libfabric's shm provider. Then prints what to look for.
MAKE_A_MESS = f"""
    region=/dev/shm/$$:$(id -u):0; touch $region
    daemon=$(setsid sh -c 'sleep 1000 >/dev/null 2>&1 & echo $!')
    echo $PPID $daemon $region; [ "$1" = leave ] || {FOR_EVER}"""


def shell(ranks, script, *arguments):
    return ("run", "-n", ranks, "--", "sh", "-c", script, "sh", *arguments)


def default_signals():
    """A test that runs in the background has inherited some as ignored."""
    for number in (signal.SIGINT, signal.SIGQUIT, signal.SIGHUP):
        signal.signal(number, signal.SIG_DFL)


def first_lines(job, count):
    """Reads no further, so that communicate() gets the rest."""
    text = b""
    while text.count(b"\n") < count:
        byte = os.read(job.stdout.fileno(), 1)
        assert byte, f"the output ended after {text}"
        text += byte
    return text.decode().splitlines()


class StartTest(CommandTest):
    def test_each_rank_runs_once(self):
        self.assertCountEqual(self.output(*shell(12, "echo $PMIX_RANK")).split(), map(str, range(12)))

    def test_default_is_one_rank(self):
        self.assertEqual(self.output("run", "echo", "hello"), "hello\n")

    def test_arguments_arrive_untouched(self):
        words = ["-n", "5", "--help", "--", "", "[a,b]", "a b", "run", "++", "--json"]
        for separator in (["--"], []):
            self.assertEqual(self.output("run", *separator, "printf", "%s\\n", *words).splitlines(), words)

    def test_provider_reaches_the_ranks(self):
        self.assertEqual(self.output("--provider", "tcp", *shell(2, "echo $GDI_PROVIDER")), "tcp\ntcp\n")

    def test_program_that_cannot_run_gives_one_message(self):
        self.assertEqual(self.error("run", "-n", 4, "./none", status=127),
                         'cannot run "./none": No such file or directory')
        self.assertIn("Permission denied", self.error("run", "-n", 4, self.write("text", "a"), status=126))

    def test_nested_launch_is_a_job_of_its_own(self):
        lines = self.output("run", "-n", 2, GDI, "run", "-n", 3, PROBE, "exchange").splitlines()
        self.assertCountEqual(lines, ["0 of 3", "1 of 3", "2 of 3"] * 2)
        self.assertNotIn("outer", self.output(*shell(1, "env | grep ^PMIX_"),
                                              env={"PMIX_SERVER_URI9": "outer", "PMIX_NAMESPACE": "outer"}))

    def test_ranks_get_the_callers_signal_mask_limits_and_descriptors(self):
        script = "grep SigBlk /proc/self/status; ulimit -n; ls /proc/self/fd"
        alone = self.output("-c", f"ulimit -Sn 40; {script}", program="sh")
        launched = self.output("-c", 'ulimit -Sn 40; exec "$@"', "sh", GDI, *shell(30, script), program="sh")
        self.assertCountEqual(launched.splitlines(), alone.splitlines() * 30)

    def test_running_out_of_descriptors_names_the_limit(self):
        message = self.error("-c", 'ulimit -n 40; exec "$@"', "sh", GDI, *shell(30, FOR_EVER), program="sh")
        self.assertIn("ulimit -n", message)

    def test_listens_on_loopback_only(self):
        job = self.start(*shell(1, f"echo; {FOR_EVER}"), env={"PMIX_MCA_ptl_base_if_exclude": "lo"})
        first_lines(job, 1)
        held = set()
        for pid in processes_in_session(job.pid):
            for link in Path(f"/proc/{pid}/fd").iterdir():
                with contextlib.suppress(FileNotFoundError):
                    held.add(os.readlink(link))
        rows = [row.split() for table in Path("/proc/net").glob("tcp*") for row in table.read_text().splitlines()[1:]]
        addresses = {row[1].split(":")[0] for row in rows if f"socket:[{row[9]}]" in held}
        self.assertEqual(addresses, {"0100007F"})

    def test_works_as_an_ordinary_user(self):
        options = {}
        if os.geteuid() == 0:
            options = dict(user=65534, group=65534, extra_groups=[])
            self.folder.chmod(0o755)
            self.temporary.chmod(0o777)
        options["program"] = shutil.copy(PROBE, self.folder)
        # That user may be unable to read the leak sanitizer's list of exceptions.
        options["env"] = {"LSAN_OPTIONS": "detect_leaks=0"}
        self.assertCountEqual(self.output("exchange", "-n", 2, **options).splitlines(), ["0 of 2", "1 of 2"])
        self.assertIn("rank 1 was lost", self.error("exchange", "-n", 2, "--victim", 1, "--fate", "quit", **options))


class PlacementTest(CommandTest):
    def masks(self, ranks, allowed):
        script = "exec python3 -Sc 'import os; print(*os.sched_getaffinity(0))'"
        out = self.output(*shell(ranks, script), preexec_fn=lambda: os.sched_setaffinity(0, allowed))
        return [set(map(int, line.split())) for line in out.splitlines()]

    def two_cores(self):
        cores = {Path(f"/sys/devices/system/cpu/cpu{cpu}/topology/thread_siblings_list").read_text(): cpu
                 for cpu in os.sched_getaffinity(0)}
        if len(cores) < 2:
            self.skipTest("needs two cores")
        return list(cores.values())[:2]

    def test_ranks_get_cores_of_their_own(self):
        cores = self.two_cores()
        self.assertCountEqual(self.masks(2, cores), [{core} for core in cores])

    def test_spare_cores_are_shared_out(self):
        self.assertEqual(self.masks(1, self.two_cores()), [set(self.two_cores())])

    def test_too_few_cores_leave_ranks_unbound(self):
        self.assertEqual(self.masks(3, self.two_cores()), [set(self.two_cores())] * 3)

    def test_inherited_mask_is_respected(self):
        last = {max(os.sched_getaffinity(0))}
        self.assertEqual(self.masks(2, last), [last, last])


class StreamTest(CommandTest):
    def test_streams_stay_apart(self):
        result = self.call(*shell(2, "echo out; echo err >&2"))
        self.assertEqual((result.returncode, result.stdout, result.stderr), (0, "out\n" * 2, "err\n" * 2))

    def test_slowly_written_lines_stay_whole(self):
        self.assertEqual(self.output(*shell(3, "printf a; sleep 0.2; printf b; sleep 0.1; echo c")), "abc\n" * 3)

    def test_large_volumes_arrive_whole_and_in_order(self):
        lines = self.output(*shell(3, 'seq -f "$PMIX_RANK %g" 100000')).splitlines()
        for rank in "012":
            self.assertTrue([line for line in lines if line[0] == rank] == [f"{rank} {i + 1}" for i in range(100000)])

    def test_long_lines_stay_whole_when_both_streams_share_a_pipe(self):
        script = 'line() { head -c 900000 /dev/zero | tr "\\0" $1; echo; }; line $PMIX_RANK & line e >&2; wait'
        lines = self.output(*shell(2, script), stderr=subprocess.STDOUT).splitlines()
        self.assertCountEqual([Counter(line) for line in lines], [{letter: 900000} for letter in "01ee"])

    def test_unfinished_last_lines_are_kept_apart(self):
        self.assertEqual(self.output(*shell(2, "printf last")), "last\nlast")

    def test_binary_input_goes_to_rank_0_and_comes_back_exact(self):
        data = bytes(range(256)) * 4000 + bytes(20 << 20)
        script = 'if [ $PMIX_RANK = 0 ]; then cat; else [ "$(wc -c)" = 0 ]; fi'
        self.assertTrue(self.output(*shell(3, script), stdin=data, encoding=None) == data)

    def test_one_ranks_prompt_shows_before_its_line_ends(self):
        job = self.start(*shell(1, "printf '?'; read answer; echo $answer"), stdin=subprocess.PIPE)
        self.assertEqual(os.read(job.stdout.fileno(), 1), b"?")
        self.assertEqual(self.finish(job, "yes\n").stdout, "yes\n")

    def test_closed_pipe_ends_the_job_quietly(self):
        job = self.start(*shell(3, f"[ $PMIX_RANK = 2 ] && {FOR_EVER}; exec yes"))
        self.assertEqual(first_lines(job, 1), ["y"])
        job.stdout.close()
        job.stdout = None
        result = self.finish(job)
        self.assertEqual((result.returncode, result.stderr), (128 + signal.SIGPIPE, ""))

    def test_full_disk_is_an_error(self):
        with open("/dev/full", "w") as full:
            self.assertIn("No space left", self.error(*shell(2, "echo a"), stdout=full))

    def test_closed_standard_streams_do_no_harm(self):
        self.output("-c", 'exec "$@" <&- >&- 2>&-', "sh", GDI, *shell(2, "cat; echo a; echo b >&2"), program="sh")


class EndingTest(CommandTest):
    def test_first_failure_decides_and_survivors_may_report(self):
        script = """
            if [ $PMIX_RANK = 1 ]; then echo $$ >pid.new; mv pid.new pid; exit 7; fi
            until [ -f pid ] && [ ! -e /proc/$(cat pid) ]; do sleep 0.01; done; echo noticed >&2; exit 9"""
        result = self.call(*shell(2, script))
        self.assertEqual((result.returncode, result.stderr), (7, "noticed\ngdi: rank 1 exited with status 7\n"))

    def test_killed_rank_gives_its_signal(self):
        self.assertEqual(self.error(*shell(3, "[ $PMIX_RANK != 2 ] || kill -KILL $$"), status=137),
                         "rank 2 was killed by signal 9 (Killed)")

    def test_survivors_are_terminated_and_then_killed(self):
        script = """
            if [ $PMIX_RANK = 0 ]; then until [ -f ready ]; do sleep 0.01; done; exit 3; fi
            trap 'echo terminated' TERM; touch ready; while :; do sleep 1000 & wait; done"""
        result = self.call(*shell(2, script))
        self.assertEqual((result.returncode, result.stdout), (3, "terminated\n"))


class SignalTest(CommandTest):
    def start_trapping(self, name, action, prepare=default_signals):
        job = self.start(*shell(2, f"trap '{action}' {name}; echo ready; sleep 1000 & wait"), preexec_fn=prepare)
        first_lines(job, 2)
        return job

    def test_signals_reach_every_rank(self):
        for name, status in (("INT", 130), ("TERM", 143), ("HUP", 129), ("USR1", 0), ("USR2", 0)):
            with self.subTest(name):
                job = self.start_trapping(name, "echo caught; exit 0")
                job.send_signal(signal.Signals["SIG" + name])
                result = self.finish(job)
                self.assertEqual((result.returncode, result.stdout, result.stderr), (status, "caught\n" * 2, ""))

    def test_interrupt_stops_ranks_that_ignore_it(self):
        job = self.start_trapping("INT", "")
        job.send_signal(signal.SIGINT)
        self.assertEqual(self.finish(job).returncode, 130)

    def test_interrupt_works_while_nobody_reads_the_output(self):
        reader, writer = os.pipe()
        self.addCleanup(os.close, reader)
        self.addCleanup(os.close, writer)
        job = self.start("run", "-n", 2, "yes", stdout=writer, preexec_fn=default_signals)
        self.wait_until(lambda: not select.select([], [writer], [], 0)[1])
        job.send_signal(signal.SIGINT)
        self.assertEqual(self.finish(job).returncode, 130)

    def test_job_under_nohup_outlives_a_hangup(self):
        job = self.start_trapping("USR1", "exit 0", lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN))
        job.send_signal(signal.SIGHUP)
        job.send_signal(signal.SIGUSR1)
        self.assertEqual(self.finish(job).returncode, 0)

    def test_terminal_shows_prompts_feeds_rank_0_and_takes_ctrl_c(self):
        def take_terminal():
            default_signals()
            fcntl.ioctl(0, termios.TIOCSCTTY, 0)

        def expect(text):
            seen = b""
            while text not in seen:
                self.assertTrue(select.select([keyboard], [], [], PATIENCE)[0], seen)
                seen += os.read(keyboard, 100)

        keyboard, terminal = pty.openpty()
        self.addCleanup(os.close, keyboard)
        self.addCleanup(os.close, terminal)
        script = f"if [ $PMIX_RANK = 0 ]; then printf 'name?'; read name; echo hello $name; fi; {FOR_EVER}"
        job = self.start(*shell(2, script), stdin=terminal, stdout=terminal, preexec_fn=take_terminal)
        expect(b"name?")
        os.write(keyboard, b"world\n")
        expect(b"hello world")
        os.write(keyboard, b"\x03")
        result = self.finish(job)
        self.assertEqual((result.returncode, result.stderr), (-signal.SIGINT, ""))


class LeftoverTest(CommandTest):
    def start_mess(self, *arguments):
        job = self.start(*shell(2, MAKE_A_MESS, *arguments))
        rows = [line.split() for line in first_lines(job, 2)]
        self.supervisor = int(rows[0][0])
        self.daemons = [row[1] for row in rows]
        self.regions = [row[2] for row in rows]
        return job

    def mess(self):
        return [*filter(process_status, self.daemons), *filter(os.path.exists, self.regions)]

    def test_after_success(self):
        self.assertEqual(self.finish(self.start_mess("leave")).returncode, 0)
        self.assertEqual(self.mess(), [])

    def test_after_the_launcher_or_its_whole_group_is_killed(self):
        for kill in (os.kill, os.killpg):
            with self.subTest(kill.__name__):
                job = self.start_mess()
                self.assertEqual(len(self.mess()), 4)
                kill(job.pid, signal.SIGKILL)
                self.wait_until(lambda: not processes_in_session(job.pid))
                self.finish(job)
                self.assertEqual(self.mess(), [])

    def test_after_the_supervisor_is_killed(self):
        job = self.start_mess()
        os.kill(self.supervisor, signal.SIGKILL)
        self.assertIn("supervisor was killed", self.finish(job).stderr)
        self.assertEqual(self.mess(), [])

    def test_files_of_other_processes_stay(self):
        ended = self.output("-c", "echo $$", program="sh").strip()
        region = Path(f"/dev/shm/{ended}:{os.getuid()}:0")
        region.touch()
        self.addCleanup(region.unlink)
        self.output("run", "-n", 2, "true")
        self.assertTrue(region.exists())


if __name__ == "__main__":
    unittest.main()
