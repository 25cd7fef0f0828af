// The `Program` of C0: its text, its library header, and its checked tree or its static errors.
#pragma once

#include "languages/c0/syntax/statics.hpp"
#include "languages/common/text_program.hpp"

namespace pmc::languages::c0 {

inline constexpr const char* ill_formed_feature = "ill-formed";
/// The feature of a program that depends on its header, which a compiler must then be given.
inline constexpr const char* library_feature = "library";

/// The program may be ill-formed, since a compiler is also tested on what it must reject.
class C0Program final : public TextProgram {
  public:
    struct Parts {
        Outline outline;
        Tier level = Tier::L3;
        /// Absent if the program uses the default library's header.
        std::optional<std::string> own_header;
        Tree tree;
        Violations violations;
    };

    explicit C0Program(Parts parts);

    [[nodiscard]] const Tree& tree() const { return tree_; }
    [[nodiscard]] const Violations& violations() const { return violations_; }
    [[nodiscard]] std::string_view header() const;
    [[nodiscard]] bool has_own_header() const { return own_header_.has_value(); }
    [[nodiscard]] bool needs_header() const { return outline().features.contains(library_feature); }
    /// The error for the first violation. The program must be ill-formed.
    [[nodiscard]] Rejection rejection() const;

    [[nodiscard]] Features bug_signature() const override;

  private:
    [[nodiscard]] Evaluation run(const RunOptions& options, Values* values) const override;
    [[nodiscard]] ProgramPtr reread(std::string text) const override;

    Tier level_;
    std::optional<std::string> own_header_;
    Tree tree_;
    Violations violations_;
};

/// Copies the `.h0` file beside `file` into the text as comments, so that the program stands alone.
/// Call it on a deep stack.
std::shared_ptr<const C0Program> read_program(std::string text, const std::string& file,
                                              Tier level);

inline const C0Program& own(const Program& program) {
    return dynamic_cast<const C0Program&>(program);
}

}  // namespace pmc::languages::c0
