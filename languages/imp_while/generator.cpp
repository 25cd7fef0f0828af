#include "languages/imp_while/generator.hpp"

#include "languages/common/gen/swarm.hpp"
#include "languages/imp_while/integer.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::imp_while {

// The names sort the same way in any collation, and some begin like a keyword or like each other.
StoreGenerator::StoreGenerator(Random& source, Scale size)
    : random(source),
      scale(size),
      names(some_of<std::string>(
          source, {"a", "ab", "b", "done", "iffy", "n", "skipped", "x", "x2", "y", "z"})),
      statements_left_(size.needed(source.one_of({4, 10, 20, 40}))),
      negative_chance_(source.one_of({0, 20, 40})),
      large_chance_(source.one_of({0, 0, 5, 20})) {}

std::string StoreGenerator::literal() {
    Integer value(random.percent(70) ? random.between(0, 5) : random.between(0, 300));
    if (random.percent(large_chance_)) {
        value = Integer(random.between(-2, 2));
        const int bits = random.one_of({15, 16, 31, 31, 32, 32, 40, 53, 62, 63, 64});
        Integer power(1);
        for (int bit = 0; bit < bits; ++bit) power = power + power;
        value = value + power;
    }
    return (random.percent(negative_chance_) ? value * Integer(-1) : value).text();
}

std::string StoreGenerator::bound_variable() {
    return bound.empty() ? literal() : random.pick(bound);
}

std::string StoreGenerator::target() { return bound.emplace_back(random.pick(names)); }

std::string StoreGenerator::counter() const { return {static_cast<char>('i' + depth_)}; }

std::string StoreGenerator::sequence(std::size_t most,
                                     const std::function<std::string()>& statement) {
    std::vector<std::string> statements;
    do {
        --statements_left_;
        statements.push_back(statement());
    } while (statements.size() < most && statements_left_ > 0);
    return join(statements, ";\n");
}

std::string StoreGenerator::nested(const std::function<std::string()>& statement) {
    const std::size_t known = bound.size();
    ++depth_;
    std::string text = sequence(1 + random.below(3), statement);
    --depth_;
    bound.resize(known);
    return text;
}

}  // namespace pmc::languages::imp_while
