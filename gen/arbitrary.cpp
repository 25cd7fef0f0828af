#include "gen/arbitrary.hpp"

#include <rapidcheck.h>

#include <numeric>
#include <ostream>

#include "gen/generator.hpp"
#include "gen/reduce/reduce.hpp"
#include "oracle/oracle.hpp"
#include "syntax/print.hpp"
#include "syntax/refusable.hpp"

namespace pmc::gen {
namespace {

/// The simpler programs of one, made as RapidCheck asks for them: each reducer at all of its sites,
/// then at each half, and so on down to single sites.
class Shrinks {
  public:
    Shrinks(syntax::Program program, syntax::Dialect dialect)
        : parent_(std::make_shared<const syntax::Program>(std::move(program))),
          dialect_(dialect),
          complexity_(complexity_of(*parent_)),
          options_{.fuel = 2 * oracle::evaluate(*parent_).steps + 2000, .strict = true} {}

    rc::Maybe<syntax::Program> operator()() {
        while (advance()) {
            std::vector<std::size_t> chosen(std::min(chunk_, sites_ - first_));
            std::iota(chosen.begin(), chosen.end(), first_);
            Sites sites(std::move(chosen));
            auto made = reduce(*parent_, dialect_, next_reducer_ - 1, sites, options_);
            if (made && complexity_of(*made) < complexity_ &&
                !syntax::first_refusable(*made, dialect_) &&
                oracle::evaluate(*made, options_).is_defined()) {
                return std::move(*made);
            }
        }
        return rc::Nothing;
    }

  private:
    bool advance() {
        first_ += chunk_;
        if (first_ < sites_) return true;
        first_ = 0;
        chunk_ /= 2;
        while (chunk_ == 0) {
            if (next_reducer_ == reducer_count()) return false;
            Sites counter;
            reduce(*parent_, dialect_, next_reducer_++, counter, options_);
            chunk_ = sites_ = counter.count();
        }
        return true;
    }

    std::shared_ptr<const syntax::Program> parent_;
    syntax::Dialect dialect_;
    Complexity complexity_;
    RunOptions options_;
    std::size_t next_reducer_ = 0;
    std::size_t sites_ = 0;
    std::size_t chunk_ = 0;
    std::size_t first_ = 0;
};

}  // namespace

rc::Gen<syntax::Program> programs(syntax::Dialect dialect) {
    return [dialect](const rc::Random& source, int size) {
        Random random(rc::Random(source).next());
        return rc::shrinkable::shrinkRecur(
            random_program(random, dialect, {.size = size}),
            [dialect](const syntax::Program& program) {
                return rc::Seq<syntax::Program>(Shrinks(program, dialect));
            });
    };
}

}  // namespace pmc::gen

namespace pmc::syntax {

void showValue(const Program& program, std::ostream& stream) { stream << print(program); }

}  // namespace pmc::syntax
