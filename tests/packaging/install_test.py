"""Programs outside the checkout build against the committed source, in each documented way, and run on 3 ranks."""
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXPECTED = (ROOT / "tests/examples/first.txt").read_text()
QUICKLY = ["-Dunity=on", "-Dbuildtype=plain"]


def run(*words, **options):
    result = subprocess.run([str(word) for word in words], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                            **options)
    if result.returncode != 0:
        raise AssertionError(f"{words} failed:\n{result.stdout}")
    return result.stdout


class OutsideTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        if not (ROOT / ".git").exists():
            raise unittest.SkipTest("this is no git checkout")
        folder = tempfile.TemporaryDirectory(prefix="gdi-test-")
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        cls.clone = cls.folder / "clone"
        run("git", "clone", "--quiet", ROOT, cls.clone)

    def project(self, name, files):
        folder = self.folder / name
        for path, text in files.items():
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            (folder / path).write_text(text)
        for example in ("first.c", "first.cpp"):
            shutil.copy(ROOT / "examples" / example, folder)
        return folder


class InstalledTest(OutsideTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        run("meson", "setup", "-Dtests=disabled", "build", cwd=cls.clone)
        run("meson", "dist", "--no-tests", "-C", "build", cwd=cls.clone)
        package, = (cls.clone / "build/meson-dist").glob("*.tar.xz")
        shutil.unpack_archive(package, cls.folder / "unpacked")
        shutil.rmtree(cls.clone)
        source, = (cls.folder / "unpacked").iterdir()
        cls.prefix = cls.folder / "prefix"
        run("meson", "setup", *QUICKLY, "-Dtests=disabled", "--prefix", cls.prefix, "--libdir=lib", "build", cwd=source)
        run("meson", "install", "-C", "build", cwd=source)
        shutil.rmtree(source)
        cls.env = {**os.environ, "PKG_CONFIG_PATH": str(cls.prefix / "lib/pkgconfig"),
                   "LD_LIBRARY_PATH": str(cls.prefix / "lib")}

    def expect_to_run(self, program):
        self.assertEqual(run(self.prefix / "bin/gdi", "run", "-n", 3, "--", program, env=self.env), EXPECTED)

    def test_the_library_has_a_versioned_soname_and_the_manual_has_the_flags(self):
        self.assertIn("[libgdi.so.0]", run("readelf", "-d", self.prefix / "lib/libgdi.so"))
        self.assertIn(r"\-\-provider", (self.prefix / "share/man/man1/gdi.1").read_text())

    def test_strict_c99_with_pkg_config(self):
        folder = self.project("plain", {"notes": ""})
        flags = run("pkg-config", "--cflags", "--libs", "gdi", env=self.env).split()
        run("cc", "-std=c99", "-pedantic-errors", "-Wall", "-Wextra", "-Werror", "first.c", *flags, cwd=folder)
        self.expect_to_run(folder / "a.out")

    def test_cpp_with_cmake(self):
        folder = self.project("cmake", {"CMakeLists.txt": """
            cmake_minimum_required(VERSION 3.16)
            project(app CXX)
            set(CMAKE_CXX_STANDARD 20)
            find_package(PkgConfig REQUIRED)
            pkg_check_modules(GDI REQUIRED IMPORTED_TARGET gdi)
            add_executable(app first.cpp)
            target_link_libraries(app PkgConfig::GDI)
        """})
        run("cmake", "-G", "Ninja", "-B", "build", cwd=folder, env=self.env)
        run("cmake", "--build", "build", cwd=folder, env=self.env)
        self.expect_to_run(folder / "build/app")


class SubprojectTest(OutsideTest):
    def test_a_c_project_fetches_it_from_a_git_url(self):
        folder = self.project("parent", {
            "meson.build": "project('app', 'c')\nexecutable('app', 'first.c', dependencies: dependency('gdi'))\n",
            "subprojects/gdi.wrap": f"[wrap-git]\nurl = {self.clone.as_uri()}\nrevision = HEAD\n\n"
                                    "[provide]\ndependency_names = gdi\nprogram_names = gdi\n"})
        run("meson", "setup", *QUICKLY, "--force-fallback-for=gdi", "build", cwd=folder)
        run("ninja", "-C", "build", cwd=folder)
        self.assertEqual(run(folder / "build/subprojects/gdi/tools/gdi", "run", "-n", 3, "--", folder / "build/app"),
                         EXPECTED)


if __name__ == "__main__":
    unittest.main()
