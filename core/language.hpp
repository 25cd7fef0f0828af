// A language is a few small parts, and with them every command works for it. Code that needs only
// one part takes that part, and not the whole language.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/backend_factory.hpp"
#include "core/course_conventions.hpp"
#include "core/graded_suite.hpp"
#include "core/recipe.hpp"
#include "core/semantics.hpp"

namespace pmc {

/// One dialect of one language. Safe to share between threads.
struct Language {
    std::string_view name;
    std::string_view dialect = name;
    /// Of the files that pmc writes, with its dot.
    std::string_view extension;

    std::shared_ptr<const Semantics> semantics;
    std::function<ProgramPtr(const Recipe&)> generate;
    std::shared_ptr<const BackendFactory> backends;
    /// The tests that `grade` marks. It adds a feature of generated programs itself.
    std::function<GradedSuite(std::uint64_t seed)> graded_suite;
    CourseConventions conventions;
    /// Tiny programs, each with one construct that the next smaller dialect lacks. They tell which
    /// dialect a compiler reads.
    std::vector<std::string> dialect_probes;
    /// How many programs `generate` has at Recipe::smallest_size: the smallest program for each
    /// construct, and then for pairs of constructs. The simplest come first.
    std::function<std::uint64_t()> small_program_count = [] { return std::uint64_t{0}; };
};

/// A language with all its dialects. languages/registry.cpp lists the families.
struct LanguageFamily {
    std::string_view name;
    std::vector<std::string_view> extensions;
    /// From the largest, which is the default, to the smallest.
    std::vector<std::shared_ptr<const Language>> dialects;

    LanguageFamily(std::vector<std::string_view> file_extensions, std::vector<Language> languages);
};

}  // namespace pmc
