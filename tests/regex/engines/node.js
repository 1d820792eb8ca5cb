// Node.js in the protocol of engines.py, with positions in UTF-16 units.
for (const line of require("fs").readFileSync(0, "utf8").trim().split("\n")) {
    const [literal, ...words] = line.split(" ").map((field) => Buffer.from(field.slice(1), "hex").toString());
    const cut = literal.lastIndexOf("/");
    const body = literal.slice(1, cut), flags = literal.slice(cut + 1);
    try {
        const first = new RegExp(body, flags);
        const whole = new RegExp(`(?:${body})(?![\\s\\S])`, flags.replace("y", "") + "y");
        console.log(words.map((word) => {
            first.lastIndex = whole.lastIndex = 0;
            const found = first.exec(word);
            return +whole.test(word) + (found ? `:${found.index}:${found.index + found[0].length}` : "");
        }).join(" "));
    } catch (problem) {
        console.log("error");
    }
}
