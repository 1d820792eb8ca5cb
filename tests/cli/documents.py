"""Grammars inside documents, and the dialects of BNF and EBNF that specifications use."""

import unittest

from cli import RuleTest

DOCUMENTS = {
    "spec.md": (
        "# Tags\n\n| a | b |\n| --- | --- |\n| -> p | q |\n\nPROSE\n\n"
        '```abnf\ntag = "<" name ">"\n```\n\n```python\nname = "no"\n```\n\n'
        "> ~~~ abnf\n> name = RULE\n> ~~~\n"
    ),
    "draft.md": 'PROSE\n\n~~~\ntag = "<" name ">"\nname = RULE\n~~~\n{: type="abnf"}\n',
    "draft.xml": (
        '<?xml version="1.0"?>\n<!DOCTYPE rfc [ <!ENTITY other SYSTEM "other.xml"> ]>\n<rfc><t>PROSE &other;</t>\n'
        '<!-- <sourcecode type="abnf">name = "no"</sourcecode> -->\n'
        '<artwork type="abnf2616"><iref item="a > b"/>\n  tag = "&lt;" <x:ref>name</x:ref> "&#x3E;"\n</artwork>\n'
        '<sourcecode type="abnf"><![CDATA[\nname = RULE ; <b>&c;\n]]></sourcecode></rfc>\n'
    ),
    "index.bs": (
        '<pre class=metadata>\nTitle: Tags\n</pre>\n\nPROSE\n\n  <pre dfn-type="grammar">\n'
        '    <dfn export>tag</dfn> = "&lt;" <a>name</a> "&gt;"\n    <dfn>name</dfn> = RULE\n  </pre>\n'
    ),
    "page.html": '<!doctype html><p>PROSE<pre>tag = "&lt;" name %x3E\nname = RULE</pre><pre class=js>name = 1</pre>',
    "spec.rst": (
        'Tags\n~~~~\n\nPROSE\n\n.. code-block:: abnf\n   :caption: Tags\n\n   tag = "<" name ">"\n\n'
        ".. highlight:: abnf\n\nNames\n~~~~~\n\nThey are::\n\n   name = RULE\n\nname = prose\n"
    ),
    "list.rst": 'PROSE\n\n.. productionlist:: tags\n    tag: %s"<" `~tags:name`\n       :">"\n    name: RULE\n',
    "rfc.txt": 'Request for Comments: 0\n\n   PROSE\n\n      tag  = "<" name ">"\n      name = RULE\n',
}

RFC = """Request for Comments: 0

   The rule "nz-number" is defined in [IMAP].

      line   = "a=tone:" pitch [ SP nz-number ] [ remark ]
      pitch  = 1*DIGIT
      remark = any text in the user's language

   The bases are:

      b  =  binary
      d  =  decimal

   A server computes:

      key = Hash(secret);

   For example:

      s=Morning bells
      pitch=high

   [IMAP]  "Internet Message Access Protocol", RFC 3501.
"""


class DocumentTest(RuleTest):
    def findings(self, name, status=0):
        found = self.json("lint", name, status=status)["findings"]
        return {(finding["kind"], finding["name"]): finding for finding in found if finding["kind"] != "unused"}

    def diff(self, name, old, new, status):
        self.langeq("diff", self.write(f"old/{name}", old), self.write(f"new/{name}", new), status=status)


def filled(name, rule="1*ALPHA", prose="A tag has a name."):
    return DOCUMENTS[name].replace("RULE", rule).replace("PROSE", prose)


class Blocks(DocumentTest):
    def test_each_markup_gives_the_same_rules(self):
        for name in DOCUMENTS:
            for saved_as in [name, "plain"]:
                with self.subTest(name=name, saved_as=saved_as):
                    self.langeq("equal", self.write(saved_as, filled(name)) + "#tag", "pcre:<[A-Za-z]+>")

    def test_blanks_at_the_ends_of_lines_do_not_count(self):
        for name in DOCUMENTS:
            with self.subTest(name):
                self.langeq("equal", self.write(name, filled(name).replace("\n", " \r\n")) + "#tag", "pcre:<[A-Za-z]+>")

    def test_places_point_into_the_document(self):
        for name in DOCUMENTS:
            with self.subTest(name):
                text = filled(name, rule="1*missing")
                finding = self.findings(self.write(name, text), status=1)["undefined", "missing"]
                line = text.splitlines()[finding["line"] - 1]
                self.assertTrue(line[finding["column"] - 1 :].startswith("missing"), finding)
                self.assertIn(line[-20:], self.error("empty", f"{name}#tag"))

    def test_prose_may_change_but_no_rule(self):
        for name in DOCUMENTS:
            with self.subTest(name):
                self.diff(name, filled(name), filled(name, prose="Each tag is named."), 0)
                self.diff(name, filled(name), filled(name, rule="*ALPHA"), 1)
                self.diff(name, filled(name, rule='1*"a" }'), filled(name, rule='1*"b" }'), 3)

    def test_what_may_be_a_rule_and_is_not_read_does_not_pass(self):
        for rest in [
            '```\nother = "X"\n```',
            '```ebnf\nother ::= "X"\n```',
            '```abnf\n   / "X"\n```',
            '```\n   / "X"\n```',
            '    other = "X"',
            'other = 1*"X"',
        ]:
            with self.subTest(rest):
                text = f'```abnf\nname = "a"\n```\n\n{rest}\n'
                self.diff("a.md", text, text, 0)
                self.diff("a.md", text, text.replace("X", "Y"), 3)

    def test_a_rule_that_may_go_on_elsewhere_gets_a_warning(self):
        for first, second in [
            ('abnf\na = "x"', '\na =/ "y"'),
            ('abnf\na = "x"', 'abnf\n  / "y"'),
            ('ebnf\na ::= "x"', 'ebnf\n  | "y"'),
        ]:
            self.write("a.md", f"```{first}\n```\n\nAnd:\n\n```{second}\n```\n")
            self.assertIn("not read", self.langeq("finite", "a.md").stderr)

    def test_a_name_in_brackets_is_no_tag(self):
        self.write("a.html", "<pre class=bnf><a> ::= <b> <i>x</i>\n<b> ::= y</pre>")
        self.langeq("equal", "a.html#a", "book:yx")

    def test_code_may_change(self):
        text = '```abnf\nname = "a"\n```\n\n```python\nname = "X"\n```\n'
        self.diff("a.md", text, text.replace("X", "Y"), 0)

    def test_ebnf_goes_on_after_a_rule_that_does_not_parse(self):
        self.write("a.md", '```ebnf\nlist ::= item+\nodd ::= ( "a"\n```\n\n```ebnf\n| "c"\nitem ::= [ab]\n```\n')
        self.langeq("equal", "a.md#list", "pcre:[ab]+")
        self.assertIn("a.md:3:9: odd reaches a part", self.error("empty", "a.md#odd"))
        self.assertIn(("unreadable", "odd"), self.findings("a.md"))

    def test_ebnf_needs_no_terminators_in_a_block(self):
        self.write("a.md", '```ebnf\nlist = item { item }\nitem = "a" | "b"\n```\n')
        self.langeq("equal", "a.md", "pcre:[ab]+")

    def test_an_unknown_entity_is_not_guessed_at(self):
        self.write("a.html", '<pre class=abnf>sign = "&copy;"</pre>')
        self.assertIn("a.html:1:25: this entity is not known", self.error("empty", "a.html"))

    def test_a_table_in_markdown_is_still_an_automaton(self):
        self.write("a.md", "| | a |\n| --- | --- |\n| ->*p | p |\n")
        self.langeq("equal", "a.md", "book:a*")


class Rfcs(DocumentTest):
    def test_examples_and_legends_are_no_rules(self):
        findings = self.findings(self.write("rfc.txt", RFC))
        self.assertEqual(list(findings), [("imported", "nz-number")])
        self.assertIn("RFC 3501", findings["imported", "nz-number"]["message"])
        self.langeq("equal", "rfc.txt#pitch", "pcre:[0-9]+")
        self.assertIn("the prose any text", self.error("empty", "rfc.txt#remark"))
        self.assertIn("no rule key", self.error("empty", "rfc.txt#key"))

    def test_a_slip_is_still_an_error(self):
        self.assertIn(("undefined", "pich"), self.findings(self.write("rfc.txt", RFC.replace('" pitch', '" pich')), 1))

    def test_only_a_sure_example_may_change(self):
        self.diff("rfc.txt", RFC, RFC.replace("Morning", "Evening"), 0)
        self.diff("rfc.txt", RFC, RFC.replace("binary", "bits"), 3)
        cramped = RFC + "\n   top=pitch\n"
        self.diff("rfc.txt", cramped, cramped.replace("=pitch", "=DIGIT"), 1)
        stray = RFC + '\n   Name ::= "X"\n'
        self.diff("rfc.txt", stray, stray.replace("X", "Y"), 3)

    def test_the_older_notation(self):
        rules = 'Host = "Host:" host\n   host = <"> ("a" | "b")\n   <">  = <the quote mark>'
        self.write("rfc.txt", f"Request for Comments: 0\n\n   {rules}\n")
        self.words("rfc.txt#Host", ['host:"b'], ['"b'])


class Dialects(DocumentTest):
    def test_sql(self):
        self.write(
            "g.bnf",
            "Title\n\n--p\n<list> ::= NOT A RULE\n--/p\n\n<list> ::=\n\t<item> [ { <bar> <item> }... ]\n\n"
            "<item> ::= NOT NULL\n\n| 1...\n\n<bar> ::= |\n\n<name> ::= !! See the Syntax Rules.\n",
        )
        self.words("g.bnf#list", ["NOT NULL | 1 1"], ["NOT NULL |", "NOT"])
        self.assertIn("the prose !! See", self.error("empty", "g.bnf#name"))

    def test_sql_gets_a_hint(self):
        self.write("g.bnf", "<pour> ::= POUR [ <amount> ]\n<amount> ::= ALL\n")
        for command in [["finite", "g.bnf"], ["diff", "g.bnf", "g.bnf"]]:
            done = self.langeq(*command)
            self.assertIn("--format sql-bnf", done.stdout + done.stderr)

    def test_regex_terminals(self):
        for grammar, pattern in [
            ('pin ::= "#" /[0-9/]{2}/ | /a\\/b/i', "#[0-9/]{2}|[aA]/[bB]"),
            ("const A=/a+/;", "a+"),
            ('word ::= #"[a-c]+"', "[a-c]+"),
            ('either = "a" / "b" / "c";', "[abc]"),
        ]:
            with self.subTest(grammar):
                self.langeq("equal", self.write("g.ebnf", grammar), f"pcre:{pattern}")
        for new, status in [("a ::= /a+/", 0), ("a ::= /aa*/", 0), ("a ::= /a*/", 1)]:
            self.diff("g.ebnf", "a ::= /a+/", new, status)
        self.assertIn("g.ebnf:1:9:", self.error("empty", self.write("g.ebnf", "a ::= /a(b/")))
        self.assertIn("text around it", self.error("empty", self.write("g.ebnf", 'a ::= /a(?!b)/ "b"')))

    def test_escapes(self):
        for grammar, pattern, warning in [
            (r'a ::= "\u0020" [\t\]\x41-\x43]', r" [\t\]A-C]", "read as an escape"),
            (r'a ::= "\"" "\\" "\n"', r'"\\\n', None),
            (r"""a ::= '\' "\n" """, r"\\\\n", "stands for itself"),
            (r'a ::= #x41 "\u0020"', r"A\\u0020", "stands for itself"),
        ]:
            with self.subTest(grammar):
                said = self.langeq("equal", self.write("g.ebnf", grammar), f"pcre:{pattern}").stderr
                self.assertTrue(warning in said if warning else not said, said)

    def test_what_other_notations_read_otherwise_gets_a_warning(self):
        for grammar, warning in [("<a> ::= a-z", "not a range"), ('<a> ::= "x"{2}', "not a count")]:
            self.assertIn(warning, self.langeq("empty", self.write("g.bnf", grammar), status=1).stderr)

    def test_the_empty_word_spelt_out(self):
        self.write("g.bnf", "<s> ::= a <s> | epsilon\n<t> ::= eps x | empty\n")
        self.assertIn("read as the empty word", self.langeq("equal", "g.bnf#s", "book:a*").stderr)
        self.assertIn("letter by letter", self.langeq("equal", "g.bnf#t", "pcre:epsx|empty").stderr)


if __name__ == "__main__":
    unittest.main()
