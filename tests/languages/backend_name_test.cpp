#include "languages/common/backends/backend_name.hpp"

#include <gtest/gtest.h>

namespace pmc::languages {
namespace {

TEST(BackendNames, TellTheProjectsCompilersFromAUsersWithASimilarName) {
    EXPECT_EQ(kind_of_backend("native"), BackendKind::Native);
    EXPECT_EQ(kind_of_backend("native+multiply-32"), BackendKind::Native);
    EXPECT_EQ(kind_of_backend("gcc-O2"), BackendKind::CCompiler);
    EXPECT_EQ(kind_of_backend("native-cc/mcc"), BackendKind::External);
    EXPECT_EQ(kind_of_backend("native-cc {src} -o {exe}"), BackendKind::External);
    EXPECT_EQ(kind_of_backend("gcc {src} -o {exe}"), BackendKind::External);
}

}  // namespace
}  // namespace pmc::languages
