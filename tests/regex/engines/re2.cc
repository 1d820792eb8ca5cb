// RE2 in the protocol of engines.py, with positions in bytes.
#include <iostream>
#include <re2/re2.h>
#include <sstream>

static std::string text(const std::string &field) {
    std::string bytes;
    for (size_t i = 1; i < field.size(); i += 2)
        bytes += static_cast<char>(std::stoi(field.substr(i, 2), nullptr, 16));
    return bytes;
}

int main() {
    for (std::string line, field; std::getline(std::cin, line); std::cout << '\n') {
        std::istringstream fields(line);
        fields >> field;
        RE2 pattern(text(field), RE2::Quiet);
        if (!pattern.ok())
            std::cout << "error";
        while (pattern.ok() && fields >> field) {
            std::string word = text(field);
            re2::StringPiece found;
            std::cout << ' ' << RE2::FullMatch(word, pattern);
            if (pattern.Match(word, 0, word.size(), RE2::UNANCHORED, &found, 1))
                std::cout << ':' << found.data() - word.data() << ':'
                          << found.data() - word.data() + found.size();
        }
    }
}
