"""The regexes that are found in source files, and FILE#NAME and FILE:LINE as operands."""

import json
import os
import random
import shutil
import subprocess
import sys
import unittest
from pathlib import Path
from unittest import mock

from cli import LANGEQ, CliTest

PROBE = Path(LANGEQ).parent / "tests" / "source-probe"


class SourceTest(CliTest):
    def file(self, name, text):
        done = subprocess.run([PROBE, self.write(name, text)], cwd=self.folder, capture_output=True, encoding="utf-8")
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads(done.stdout)

    def regexes(self, name, text):
        found = self.file(name, text)
        self.assertIsNone(found["unparsed"], text)
        return found["regexes"]

    def check(self, name, template, rows, field="pattern"):
        """Each row is some code and what `field` must be for its last regex."""
        for code, expected in rows:
            with self.subTest(code=code):
                regex = self.regexes(name, template.replace("CODE", code))[-1]
                self.assertEqual(regex[field], expected, regex["unresolved"])


JAVA = "import java.util.regex.Pattern; class K { CODE }"
GO = 'package p\nimport "regexp"\nCODE\n'
PYTHON = "import re\nCODE\n"
PHP = "<?php\nCODE\n"
CSHARP = "class K { CODE }"


class Patterns(SourceTest):
    """None is for a regex that must not be resolved."""

    def test_javascript(self):
        self.check("a.ts", "CODE", [
            (r"x = a / b / /[/]\d/gi", r"/[/]\d/gi"),
            (r'const A = "a\." as string, F = "i"; new RegExp(`^${A}{${2}}` + "\\d", F)', r"/^a.{2}\d/i"),
            (r"const A = /a\d/i; RegExp(A.source + String.raw`\b${A.source}`)", r"/a\d\ba\d/"),
            ("const A = /a/i; new RegExp(A)", "/a/i"),
            ("const A = /a/i; new RegExp(A, 'g')", "/a/g"),
            ("const A = ['a', 'b']; new RegExp(A.join('|'))", "/a|b/"),
            ("class K { static A = 'a'; m() { return new RegExp(K.A) } }", "/a/"),
            (r'new RegExp("[\ud800-\udbff]\0")', r"/[\uD800-\uDBFF]\x00/"),
            ("enum E { A = 'a' } new RegExp(E.A)", "/a/"),
            ("const A = ['a']; f(A); new RegExp(A.join('|'))", None),
            ("const A = /a/; new RegExp(`${A}`)", None),
            ("let a = 'a'; function f() { a += 'b' } new RegExp(a)", None),
            ("const a = 'a'; f(a => new RegExp(a))", None),
            ("const a = 'a'; function f({a}) { new RegExp(a) }", None),
            ("const a = 'a'; function f() { { const a = 'b' } new RegExp(a) }", None),
            ("const a = 'a'; function f() { for (const a of b) new RegExp(a) }", None),
            ("const a = b, b = a; new RegExp(a)", None),
            ("new RegExp('a', flags)", None),
            ("new RegExp(tag`a`)", None),
            ("new RegExp(1 + 2 + x)", None),
        ])

    def test_python(self):
        self.check("a.py", PYTHON, [
            ('A = "a"\nre.compile(rf"{A}\\d{{2}}" "\\b"  # c\n "\\.", flags=re.I | re.X)', "(?ix)a\\d{2}\b\\."),
            ('re.sub("a", "b", s, re.I)', "a"),
            ('re.sub("a", "b", s, 0, re.I)', "(?i)a"),
            ('re.search(string=s, pattern="a")', "a"),
            ('from re import compile as c, S\nc("a", S)', "(?s)a"),
            ('from re import *\ncompile("a", M)', "(?m)a"),
            ('import re as r\nF = r.A\nr.compile("a", F)', "(?a)a"),
            ('re.compile("%s{%d}%%" % ("a", 2))', "a{2}%"),
            ('A = "a"\nre.compile(r"{}{{{}}}{b}".format(A, 2, b="c"))', "a{2}c"),
            ('re.compile("{1}{0}{1}".format("a", "b"))', "bab"),
            ('re.compile("{1}".format(*rest, "b"))', None),
            ('re.compile("{1}".format("a"))', None),
            ('re.compile("{0!r}".format("a"))', None),
            ('re.compile("{a b}".format(a="a"))', None),
            ('re.compile("a}".format())', None),
            ('re.compile("a{".format())', None),
            ('re.compile("|".join(["a", "b"]))', "a|b"),
            ('A = "a"\nclass K:\n A = "b"\n def m(self): re.compile(A + self.A)', "ab"),
            ('A = "a"\nclass K:\n A = "b"\n R = re.compile(A)', "b"),
            ('A = re.compile("a")\nre.compile(A.pattern + "b")', "ab"),
            ('class K:\n A = "a"\n def m(self): re.compile(self.A)\nK().A = "b"', None),
            ('A = "a"\ndef f():\n global A\n A = "b"\nre.compile(A)', None),
            ('A = "a"\nfrom b import A\nre.compile(A)', None),
            ('class K:\n A = "a"\n def m(self): re.compile(self.A)\nclass L(K):\n A = "b"', None),
            ('class K:\n A = "a"\n def m(self): re.compile(self.A)\nclass L:\n A = "b"', "a"),
            ('if c:\n A = "a"\nre.compile(A)', None),
            ('A = "a"\ndef f(b=A): re.compile(A)', "a"),
            ('A = "a"\ndef f():\n match b:\n  case K(c=A): re.compile(A)', None),
            ('A = "a"\ndef f(A=A): re.compile(A)', None),
            ('A = "a"\n[re.compile(A) for A in b]', None),
            ('A = "a"\nre.compile(f"{A!r}")', None),
            ('A = "a"\nre.compile(f"{A=}")', None),
            ('re.compile("a", re.L)', None),
            ('re.compile("a", **options)', None),
            ('re.compile(b"a")', None),
            ('import regex as re\nre.compile("a")', None),
        ])

    def test_java(self):
        self.check("K.java", JAVA, [
            ('static final String A = "a"; Pattern p = Pattern.compile(K.A + \'b\' + 2, Pattern.DOTALL | 2);',
             "(?is)ab2"),
            ('Pattern p = Pattern.compile("""\n    a  \n     \\\\d\\\n    b\\s\n    """);', "a\n \\db \n"),
            ('void m() { s.replaceAll("a", ""); s.replace("b", ""); m.replaceAll("c"); e.matches(f); }', "a"),
            ('Pattern p = Pattern.compile("a"); void m() { p.split("b"); }', "a"),
            ('void m(String s, Reader r) { s.matches("a"); r.matches("b"); Path p = f(); p.split("c"); }', "a"),
            ('Reader s; void m() { var s = f(); s.matches("a"); }', "a"),
            ('Reader s; void m() { f(s -> s.matches("a")); }', "a"),
            ('String A = "a"; void m(String A) { Pattern.compile(A); }', None),
            ('String A = "a"; void m() { A = "b"; Pattern.compile(A); }', None),
            ('Pattern p = Pattern.compile("a", Pattern.LITERAL);', None),
            ("Pattern p = Pattern.compile('a' + 'b' + \"c\");", None),
            ("char c = 'a'; Pattern p = Pattern.compile(c + 1 + \"c\");", None),
            ('char c = 97; Pattern p = Pattern.compile("a" + c);', None),
        ])

    def test_bean_validation(self):
        for imported in "Pattern", "*":
            self.check("K.java", f"import jakarta.validation.constraints.{imported}; class K {{ CODE String s; }}", [
                ('static final String A = "a"; @Pattern(message = "b", regexp = A + "+")', "a+"),
                ('@Pattern(regexp = "a", flags = Pattern.Flag.DOTALL)', None),
            ])

    def test_go(self):
        self.check("a.go", GO, [
            ('var r = regexp.MustCompile(A + "\\\\d\\xc3\\xa9")\nconst (\n A = `\\.`\n)', r"\.\dé"),
            ('const A = "a"\nvar r = regexp.MustCompile(fmt.Sprintf("%s+", A))', "a+"),
            ('var r = regexp.MustCompile(strings.Join([]string{"a", "b"}, "|"))', "a|b"),
            ('const B = "x"\nfunc f() { const A, B = "a", "b"; regexp.MustCompile(B) }', None),
            ('func f() { a := "a"; g(&a); regexp.MustCompile(a) }', None),
            ('var r = regexp.MustCompilePOSIX("a")', None),
            ('var r = regexp.MustCompile("\\xff")', None),
        ])

    def test_ruby(self):
        self.check("a.rb", "CODE\n", [
            ("A = /a/i.freeze\nB = 'b'\n%r{#{A}#{B}\\/#{A.source}}xo", r"(?x)(?i-mx:a)b\/a"),
            ("module M\n A = 'a'\nend\nRegexp.new(M::A + \"\\s\\d\", Regexp::MULTILINE)", "(?m)a d"),
            ("A = 'c'\nRegexp.new(<<~X)\n  a\\\\d\n   #{A}\nX", "a\\d\n c\n"),
            ("Regexp.new(<<-'X')\n  a\\d\n  X", "  a\\d\n"),
            ("A = %w[a b]\n/#{A.join('|')}/", "a|b"),
            ("a = 'a'\ndef m\n /#{a}/\nend", None),
            ("a = 'a'\na << 'b'\n/#{a}/", None),
            ("a = 'a'\nb.each { |a| /#{a}/ }", None),
            ("a = 'a' if c\n/#{a}/", None),
            ("class K\n def initialize\n @a = 'a'\n end\n def m\n /#{@a}/\n end\nend", "a"),
            ("A = /a/\nRegexp.new(A, Regexp::IGNORECASE)", None),
            ('A = /a/i\nRegexp.union(A, "b.c \\n")', r"(?i-mx:a)|b\.c\ \n"),
            ("Regexp.union(%w[a+ b])", r"a\+|b"),
            ("A = /a/i\nRegexp.union(A)", "(?i)a"),
            ("Regexp.union([])", "(?!)"),
            ("Regexp.union('a', *b)", None),
            ("/a/ni", "(?i)a"),
            (r"/\xff/n", None),
        ])

    def test_php(self):
        self.check("a.php", PHP, [
            ("""$a = 'a\\d\\\\'; preg_match("/$a{$a}\\.\\$\\x41/i", $s);""", r"/a\d\a\d\\.$A/i"),
            ("class K { const A = 'a'; private $b = 'b';"
             " function m() { \\preg_split('/' . self::A . $this->b . '/', $s); } }",
             "/ab/"),
            ("preg_match(<<<'X'\n  /a\\n\n   b/x\n  X, $s);", "/a\\n\n b/x"),
            ("$a = 'a'; preg_match(<<<X\n  /$a\\t/\n  X, $s);", "/a\t/"),
            ("preg_replace(['/a/', '/b/'], '', $s);", "/b/"),
            ("class K { const REGEX_A = '/a/i'; const PATH = '/b/'; }", "/a/i"),
            ("$c->match('/^a/'); f('/usr/'); sprintf('/^%s/', $a);", "/^a/"),
            ("$a = '/a/'; function f() { preg_match($a, $s); }", None),
            ("$a = '/a/'; $a .= 'i'; preg_match($a, $s);", None),
            ("$a = '/a/'; $b = &$a; $b = 'x'; preg_match($a, $s);", None),
            ("$a = '/a/'; foreach ($b as $a) preg_match($a, $s);", None),
            ("$a = 'a'; preg_match(\"/${a}/\", $s);", None),
        ])

    def test_csharp(self):
        self.check("a.cs", CSHARP, [
            ('const string A = @"""\\d"; Regex r = new Regex($"{A}{{2}}\\\\." + $@"\\b{A}");', '"\\d{2}\\.\\b"\\d'),
            ('const int N = 2; Regex r = new Regex($@"a{{{N}}}" + $"b{{{N},{N}}}");', "a{2}b{2,2}"),
            ('Regex R { get; } = new("a", options: RegexOptions.Multiline | RegexOptions.Compiled);', "(?m)a"),
            ('static Regex? r = new("""a"\\d""", RegexOptions.CultureInvariant);', 'a"\\d'),
            ('const string A = "b"; Regex r = new($$"""\n  a{2}\n   {{A}}\n  """);', "a{2}\n b"),
            ('[GeneratedRegex("a", RegexOptions.IgnoreCase)] private static partial Regex R();', "(?i)a"),
            ('void M() { Regex.Replace(s, "a", "b", RegexOptions.Singleline); }', "(?s)a"),
            ('const string A = "a"; Regex r = new(string.Format("{0}{{{1}}}", A, 2));', "a{2}"),
            ('Regex r = new(String.Format("{0,3}", "a"));', None),
            ('Regex r = new(string.Format(culture, "{0}", "a"));', None),
            ('[RegularExpression(@"\\d", ErrorMessage = "b")] string S { get; }', "\\d"),
            ('Regex r = new Regex("a", RegexOptions.RightToLeft);', None),
            ('Regex r = new Regex("(?i)a", RegexOptions.CultureInvariant);', None),
            ('void M() { var a = "a"; F(ref a); new Regex(a); }', None),
            ('[GeneratedRegex("a", RegexOptions.IgnoreCase, "tr-TR")] private static partial Regex R();', None),
        ])

    def test_schemas(self):
        schema = {"properties": {"pattern": {"pattern": "\U0001F600", "default": {"pattern": "x"}}},
                  "patternProperties": {"b": {"items": [{"pattern": "c"}]}}}
        found = self.regexes("a.json", json.dumps(schema, indent="\t"))
        self.assertEqual([(r["name"], r["pattern"]) for r in found], [
            ("pattern", "/\U0001F600/u"), ("patternProperties", "/b/u"), ("patternProperties.b.items", "/c/u")])
        api = "openapi: 3.1.0\npaths:\n /a:\n  parameters:\n  - name: id\n    schema:\n     # why\n     pattern: a\n"
        self.assertEqual([(r["name"], r["line"], r["comment"]) for r in self.regexes("a.yaml", api)],
                         [("paths./a.parameters.id.schema", 8, "# why\n")])
        self.assertEqual(self.regexes("a.yml", "steps:\n- pattern: '*.c'\n"), [])
        self.assertEqual(self.regexes("a.yml", "{{ if }}\npattern: {{ x"), [])
        self.assertIn("not YAML", self.file("a.json", '{"properties": {"a": {"pattern": "a"}')["unparsed"])


class Uses(SourceTest):
    def test_calls(self):
        for name, template, rows in [
            ("a.js", "CODE", [
                ("export const A = /a/", []),
                ("const A = /a/; A.test(s); s.replace(A, '$1'); f(A)", ["search", "all+groups"]),
                ("s.replace(/a/g, '')", ["all"]),
                ("m = /a/.exec(s)", ["span+groups"]),
                ("m = /a/g.exec(s)", ["all+groups"]),
                ("if (!s.match(/a/) && b) f()", ["search"]),
                ("if (s.search(/a/)) f()", ["span"]),
                ("const A = /a/; function f(A) { A.exec(s) }", []),
            ]),
            ("a.py", PYTHON, [
                ("m = re.fullmatch('a', s)", ["full+groups"]),
                ("regex = re.compile('a')\nm = regex.fullmatch(s)", ["full+groups"]),
                ("A = re.compile('a')\nb = A.match(s) is not None", ["search+anchored"]),
                ("A = re.compile('a')\nif m := re.search(A, s): pass", ["span+groups"]),
                ("A = 'a'\nre.findall(A, s)\nif re.fullmatch(A, s): pass", ["all+groups", "full"]),
                ("class K:\n def f(self): self.a = re.compile('a')\n def g(self): self.a.sub('', s)", ["all"]),
            ]),
            ("K.java", JAVA, [
                ('Pattern p = Pattern.compile("a"); boolean m() { return p.matcher(s).matches(); }', ["full"]),
                ('void m() { var m = Pattern.compile("a").matcher(s); while (m.find()) m.group(1); }', ["all+groups"]),
            ]),
            ("a.go", GO, [('func f() { r, err := regexp.Compile("a"); r.FindString(s) }', ["span"])]),
            ("a.rb", "CODE", [
                ("f if s =~ /a/", ["search"]),
                ("f($1) if /a/ =~ s", ["span+groups"]),
                ("case s\nwhen /a/ then $1\nend", ["span+groups"]),
                ("s[/a/, 1]", ["span+groups"]),
            ]),
            ("a.php", PHP, [("if (preg_match('/a/', $s, $m)) f();", ["span+groups"])]),
            ("a.cs", CSHARP, [
                ('Regex r = new("a"); bool M() => r.Match(s).Success;', ["search"]),
                ('[GeneratedRegex("a")] partial Regex R(); void M() { R().Split(s); }', ["all+groups"]),
            ]),
        ]:
            self.check(name, template, rows, "uses")


class Descriptions(SourceTest):
    def test_names_and_comments(self):
        found = self.regexes("a.js",
                             "f() // no\n// one\n// two\nconst A =\n /a/ // three\nclass K { m() { g({b: /b/}) } }")
        self.assertEqual([(r["scope"], r["name"], r["line"], r["comment"]) for r in found],
                         [("", "A", 5, "// one\n// two\n// three"), ("K.m", "b", 6, None)])

    def test_the_text_of_an_unresolved_regex_follows_its_definitions(self):
        def written(part, other):
            code = f"A = {part}\nB = {other}\ndef build(): return f(A)\nre.compile(build())"
            return self.regexes("a.py", code)[0]["written"]
        self.assertEqual(written("'a'", "1"), written("  'a'  # same", "2"))
        self.assertNotEqual(written("'a'", "1"), written("'b'", "1"))

    def test_what_changes_no_value_changes_no_text(self):
        for name, code, addition in [
            ("a.rb", "A = f(1)EDIT\n/#{A}/", ".freeze"),
            ("a.rb", "def m(aEDIT)\n /#{a}/\nend", " = nil"),
            ("a.rb", "def m(aEDIT)\n /#{a[:b]}/\nend", " = {}"),
            ("a.py", "def f(aEDIT): re.compile(a)", ": str"),
            ("a.py", "def f(aEDIT = 'a'): re.compile(a)", ": str"),
            ("a.py", "aEDIT = f()\nre.compile(a)", ": Final[str]"),
            ("a.py", "def f()EDIT: return g()\nre.compile(f())", " -> str"),
            ("a.ts", "const aEDIT = f(); new RegExp(a)", ": string"),
            ("a.ts", "function f(aEDIT) { new RegExp(a) }", ": string"),
        ]:
            with self.subTest(code=code):
                head = "import re\n" if name == "a.py" else ""
                old, new = (self.regexes(name, head + code.replace("EDIT", edit))[0] for edit in ("", addition))
                self.assertTrue(old["unresolved"])
                self.assertEqual(old["written"], new["written"])

    def test_no_change_to_an_unresolved_regex_is_hidden(self):
        for name, code in [
            ("a.js", "a.b.c = 'EDIT'; new RegExp(a.b.c)"),
            ("a.js", "const a = []; a.push('EDIT'); new RegExp(a.join('|'))"),
            ("a.js", "function f(a = 'EDIT') { new RegExp(a) }"),
            ("a.js", "function f({a} = {a: 'EDIT'}) { new RegExp(a) }"),
            ("a.js", "const b = 'EDIT'; function f(a = b) { new RegExp(a) }"),
            ("a.ts", "const b = 'EDIT'; function f(a: string = b) { new RegExp(a) }"),
            ("a.py", "B = 'EDIT'\ndef f(a=B): re.compile(a)"),
            ("a.py", "B = 'EDIT'\ndef f(a: str = B): re.compile(a)"),
            ("a.py", "a = 'EDIT'\ndef f(a=a): re.compile(a)"),
            ("a.rb", "def m(a: 'EDIT')\n /#{a}/\nend"),
            ("a.rb", "B = 'EDIT'\ndef m(a = B)\n /#{a}/\nend"),
            ("a.php", "<?php function f($a = 'EDIT') { preg_match($a, $s); }"),
            ("a.cs", 'class K { const string B = "EDIT"; void M(string a = B) { new Regex(a); } }'),
            ("a.py", "def f(s, p): re.match(p, s)\nf('no', 'EDIT')"),
            ("a.py", "class K:\n def __init__(self, p): re.compile(p)\nK(p='EDIT')"),
            ("a.py", "class K:\n def m(self, p): re.compile(p)\nA = 'EDIT'\nk.m(A)"),
            ("a.py", "s = 'no'\nm = re.match('a', s)\nre.compile(m[0] + 'EDIT')"),
            ("a.py", "s = 'EDIT'\nt = re.sub(' ', '', s)\nre.compile(t)"),
            ("a.py", "def f(a): return a\nf('no')\nre.compile(f('EDIT'))"),
            ("a.py", "try: import regex\nexcept ImportError: regex = None\nregex.compile('EDIT')"),
            ("a.py", "list(map(re.compile, ['EDIT']))"),
            ("a.py", "map(lambda p: re.compile(p), ['EDIT'])"),
            ("a.py", "a = set()\na.add('EDIT')\nre.compile('|'.join(a))"),
            ("a.js", "const A = ['EDIT']; A.map(p => new RegExp(p))"),
            ("a.js", "const f = ({a, b}, p) => new RegExp(p); f('no', `EDIT${x}`)"),
            ("a.rb", "%w[EDIT b].each { |p| /#{p}/ }"),
            ("a.rb", "class K\n def initialize(p)\n /#{p}/\n end\nend\nK.new('EDIT')"),
            ("a.go", GO.replace("CODE", 'func f(s, p string) { regexp.MustCompile(p) }\nvar r = f("no", "EDIT")')),
            ("a.php", "<?php define('P', 'EDIT'); define('Q', 'no'); preg_match(P, $s);"),
            ("a.php", "<?php class K { function __construct($p) { preg_match($p, $s); } } new K('EDIT');"),
            ("a.cs", 'class K { static Regex F(string p) => new Regex(p); Regex r = F("EDIT"); }'),
            ("K.java", 'enum K { A(1, "EDIT"); K(int n, String p) { Pattern.compile(p); } }'),
            ("K.java", 'class K { K(String p) { Pattern.compile(p); } Object k = new K("EDIT"), o = new L("no"); }'),
            ("a.py", "for a in ['EDIT']: re.compile(a)"),
            ("a.py", "a = {'k': 'EDIT'}\nre.compile(a['k'])"),
            ("a.rb", "Regexp.union(a, 'EDIT')"),
            ("a.rb", "def a\n 'EDIT'\nend\ndef m\n /#{a}/\nend"),
            ("a.rb", "a = 'a'\na << 'b' << 'EDIT'\n/#{a}/"),
            ("a.rb", "Regexp.new(f(<<X))\nEDIT\nX\n"),
            ("a.php", "<?php $a = 'EDIT'; f(function () use ($a) { preg_match($a, $s); });"),
            ("a.php", "<?php foreach (['EDIT'] as $a) preg_match($a, $s);"),
            ("a.php", "<?php class K { function a() { return 'EDIT'; } function m() { preg_match($this->a(), $s); } }"),
            ("K.java", 'class K { void m() { var b = f(); b.append(1).append("EDIT"); Pattern.compile(b + ""); } }'),
            ("K.java", 'class K { String a() { return "EDIT"; } Pattern p = Pattern.compile(a()); }'),
            ("a.go", 'package p\nfunc a() string { return "EDIT" }\nvar r = regexp.MustCompile(a())'),
            ("a.cs", 'class K { string A() => "EDIT"; Regex r = new Regex(A()); }'),
        ]:
            with self.subTest(code=code):
                regex = self.regexes(name, code)[-1]
                self.assertIsNotNone(regex["unresolved"])
                self.assertIn("EDIT", regex["written"])
                self.assertNotRegex(regex["written"], r"\bno\b")

    def test_files_as_windows_saves_them(self):
        code = "a = /a/\r\nb = /é/\r\n"
        for encoding, second in [("utf-8-sig", "/é/"), ("utf-16", "/é/"), ("cp1252", None)]:
            found = self.regexes("A.JS", code.encode(encoding))
            self.assertEqual([regex["pattern"] for regex in found], ["/a/", second])

    def test_a_syntax_error_is_reported(self):
        self.assertRegex(self.file("a.py", "import re\nre.compile('a'\ndef")["unparsed"], "syntax error at [23]:")


class Escapes(SourceTest):
    """Seeded random string literals must mean what they mean to the language's own interpreter."""

    PIECES = r"a é \\ \n \t \b \d \. \e \s \v \x41 \101 \u00e9 \u{e9} \' \" \$ \/ {{ }} 7".split() + [" ", "\\\n"]

    def compare(self, command, name, quotes, call, printer, unwrap=lambda pattern: pattern):
        if not shutil.which(command):
            self.assertFalse(os.environ.get("LANGEQ_NO_SKIPS"), f"{command} is not installed")
            self.skipTest(f"{command} is not installed")
        generator = random.Random(1)
        pieces = [piece for piece in self.PIECES if name != "a.py" or piece != r"\u{e9}"]
        literals = [quote % "".join(generator.choices(pieces, k=4)) for quote in quotes for _ in range(60)]
        start = "<?php\n" if name == "a.php" else ""
        script = self.write("print-" + name, start + "".join(printer % literal + "\n" for literal in literals))
        output = subprocess.run([command, script], cwd=self.folder, capture_output=True, check=True).stdout
        expected = [bytes.fromhex(line).decode() for line in output.decode().splitlines()]
        found = self.regexes(name, start + "".join(call % literal + "\n" for literal in literals))
        self.assertEqual(len(found), len(expected))
        for literal, regex, text in zip(literals, found, expected):
            self.assertEqual(regex["pattern"] and unwrap(regex["pattern"]), text, literal)

    def test_python(self):
        self.compare(sys.executable, "a.py", ['"%s"', "r'%s'", 'f"""%s """'], "re.compile(%s)",
                     "print(%s.encode().hex())")

    def test_javascript(self):
        self.compare("node", "a.js", ['"%s"', "'%s'"], "RegExp(%s);", "console.log(Buffer.from(%s).toString('hex'));",
                     lambda pattern: pattern[1:-1])

    def test_ruby(self):
        self.compare("ruby", "a.rb", ['"%s"', "'%s'", "%%q(%s)", "%%(%s)"], "Regexp.new(%s)",
                     "puts((%s).unpack1('H*'))")

    def test_php(self):
        self.compare("php", "a.php", ['"%s"', "'%s'"], "preg_match(%s, $s);", 'echo bin2hex(%s), "\\n";')


class Operands(CliTest):
    def setUp(self):
        super().setUp()
        self.write("a.py", "import re\nA = re.compile('a+')\nclass K:\n A = re.compile(\n  'b'\n  '+')\n"
                           "def f(x): re.match('c', x), re.match(x, x)\n")

    def test_names_and_lines(self):
        for operand, pattern in [("#A", "a+"), ("#K.A", "b+"), (":2", "a+"), (":6", "b+"), (":7:20", "c")]:
            self.langeq("equal", "a.py" + operand, "python:" + pattern)
        self.langeq("equal", "a.py#A", "python:a*", status=1)
        self.langeq("equal", "--match", "search", "a.py#A", "python:a")

    def test_in_expressions_problem_files_and_revisions(self):
        self.langeq("equal", 'expr:load("a.py#A") | load("a.py:5")', "python:a+|b+")
        self.langeq("check", self.write("a.lq", 'assert load("a.py#A") <= load("a.py:2")\n'))
        for arguments in ["init -q", "add a.py", "-c user.name=a -c user.email=a@example.com commit -qm a"]:
            subprocess.run(["git", *arguments.split()], cwd=self.folder, check=True)
        self.langeq("equal", "git:HEAD:a.py:2", "git:HEAD:a.py#A")

    def test_errors_name_the_cause(self):
        for operand, message in [("a.py#B", "no regex named B"), ("a.py:1", "no regex on line 1"),
                                 ("a.py#f", "2 regexes named f"), ("a.py:7:38", "x is no constant"),
                                 ("b.py:1", "b.py")]:
            self.assertIn(message, self.langeq("empty", operand, status=2).stderr)

    def test_no_hint_about_pasting(self):
        self.write("b.py", "re.compile('/^a$/i')")
        self.assertEqual(self.langeq("equal", "b.py:1", "b.py:1").stderr, "")

    def test_a_build_without_parsers_says_how_to_get_them(self):
        with mock.patch.dict(os.environ, LANGEQ_PARSERS=str(self.folder)):
            self.assertIn("fetch.py", self.langeq("empty", "a.py#A", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
