// Graded tests of throw, catch and finally. `fail(n)` throws E(n). Every exception is caught, since
// how a process reports an uncaught exception is not specified. composer.hpp explains the notation
// of the patterns.

#include "languages/pmc/suite/composer.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::plus_minus_c::suite {
namespace {

std::string caught(const std::string& body) {
    return "try { " + body + " } catch (E e) { show(e); } catch (F e) { show(100 + e); } show(0);";
}

/// Makes pieces that throw from each operand of each form so far, catch the exception, and
/// continue.
std::vector<Piece> interrupted_forms(const Composer& suite) {
    std::vector<Piece> pieces;
    for (const Form& form : suite.forms()) {
        const std::string text = replace_all(form.text, "@", "1");
        for (std::size_t at = 0; (at = text.find('#', at)) != std::string::npos; ++at) {
            const std::string whole =
                replace_all(std::string(text).replace(at, 1, "fail($s)"), "#", "a");
            pieces.push_back({"a = $s; x1 = 1; " + replace_all(form.before, "@", "1") + "try { " +
                                  (form.is_statement() ? whole : "show((" + whole + "));") +
                                  " } catch (E e) { show(e); } show(a); show(x1);",
                              "", !suite.may_use(form.origin)});
        }
    }
    return pieces;
}

void add_catching(Composer& suite) {
    suite.feature("exceptions", "throw, try and catch", "local");
    suite.check("catch", "a handler gets the thrown word, and the rest of the body is skipped",
                "THROW TRY^s TRY^nil", "try,throw");
    suite.plain("try { show(1); } catch (E e) { show(2); } show(3);");
    suite.plain("try { show(1); throw E($v); show(2); } catch (E e) { show(e); } show(3);");
    suite.plain(
        "x = 1; try { x = 2; g = 3; throw E(0); } catch (E e) { show(x); show(g); e = 4; x = e; } "
        "show(x);");
    suite.demanding(R"(try { throw E("text"); } catch (E e) { puts(e); })");
    suite.demanding("x = $s; try { throw E($s); } catch (E x) { show(x); } show(x);");

    suite.check("select", "the nearest handler that names the exception takes it", "TRY^s TRY^nil'",
                "two tries");
    suite.plain_for({"E", "F"}, caught("throw OP($s);"));
    suite.plain(caught("try { throw F($v); } catch (E t) { show(1); } show(2);"));
    suite.plain(caught("try { throw E($s); } catch (E t) { show(1); } show(2);"));
    suite.demanding_for(
        {"Err", "Error", "Erro", "error"},
        "try { throw OP(1); } catch (Error e) { show(1); } catch (Err e) { show(2); }"
        "catch (error e) { show(3); } catch (Erro e) { show(4); }");
    if (suite.is_full()) {
        suite.check("short-forms", "throw E, catch (E), and catch (_), which loses to a name",
                    "TRY^s,any TRY^s,unbound TRY^s THROW");
        suite.plain(
            "try { throw E; } catch (E e) { show(e); } try { throw F(1); } catch (F) { show(2); }");
        suite.plain(
            "try { throw E(1); } catch (_) { show(1); } try { show(2); } catch (_) { show(3); }");
        suite.demanding_for({"E", "F", "G"},
                            "try { throw OP(7); } catch (F e) { show(e); } catch (_) { show(1); }"
                            "catch (E e) { show(e + 1); }");
        suite.demanding(caught("try { throw E(1); } catch (_) { throw F(2); }"));
    }

    suite.check("leave", "a try that has ended, or is in its handler, catches nothing",
                "TRY^nil TRY^s THROW", "two tries");
    suite.plain(caught("try { show(1); } catch (E t) { show(2); exit(0); } throw E($s);"));
    suite.plain(
        caught("try { throw E(1); } catch (E t) { if (g) exit(0); g = 1; throw E(t + 1); }"));
    suite.demanding(
        caught("try { throw E(1); } catch (E t) { throw F(2); } catch (F t) { show(3); }"));
    suite.demanding(caught("try { throw E(1); } catch (E t) { if (g++) exit(0); } throw E($s);"));
    suite.demanding("int f() { try { g++; } catch (E t) { exit(0); } return 0; } main:" +
                    caught("f(); fail($s);"));
    suite.demanding(
        "int f() { try { fail(1); } catch (E t) { if (g++) exit(0); return t; } return 0; } main:" +
        caught("show(f()); fail($s);"));
    suite.demanding(
        "try { throw E($v); } catch (E e) { try { throw E($v); } catch (E t) { show(t); } show(e); "
        "}");

    suite.check("unwind", "an exception leaves calls, and the catcher's variables survive",
                "THROW CALL^n TRY^s", "throw");
    suite.demanding("x = $v; y = $v;" + caught("fail($v); show(1);") + "show(x); show(y);");
    suite.demanding(
        "int f(int n) {: x = n; if (n == 0) throw E($s); f(n - 1); show(x); return 0; }"
        "main: x = $s;" +
        caught("f(50);") + "show(x); show(same(1));");
    suite.demanding(
        "int f(int n) { if (n == 0) throw E(1); try { f(n - 1); } catch (E t) { show(n);"
        "throw E(t * 2); } return 0; } main:" +
        caught("f(4);"));
    suite.demanding(
        "int f(int u) { try { fail(u); } catch (E t) { u = t + 1; } return u; }"
        "main: x = $v; show(x - f($v)); show(f($v) - x); show(mix($v, f($v), $v));");
    suite.combined([&] {
        suite.demanding("int f(" + repeated("int u@", 1, 8, ", ") +
                        ") { try { fail(u8); } catch (E t) {"
                        "show(u1); show(u7); } throw F(u8); return 0; } main:" +
                        caught("f(" + repeated("$s", 1, 8, ", ") + ");"));
    });
    suite.demanding(
        "for (i = 0; i < 9000; i++) { try { g = fail(i) + i; } catch (E e) { h = h + e; } } "
        "show(h);");

    suite.overwrite(
        {}, {"try { u@ = $v; fail(1); u@ = 0; } catch (E e) { }",
             "try { fail($v); } catch (E e) { u@ = e; }", "try { u@++; } catch (E e) { u@ = e; }"});

    suite.check("operands", "a throw inside an expression skips the rest of it",
                "OP2^chi CALL^chi CMP^chi PTR^<-,chi THROW", "throw");
    // In either order of evaluation, one of the two marks runs and the other does not.
    suite.demanding(caught("mark(1) - (fail(2) - mark(1));"));
    suite.demanding(caught("mix(mark(1), fail(2), mark(1));"));
    suite.combined([&] {
        suite.demanding(caught("mark(1) + fail(2) * mark(3);"));
        suite.demanding(caught("mix(mark(1), fail(2), mark(3));"));
    });
    suite.demanding(caught("throw F(fail($s));"));
    suite.demanding_for({"fail(1); i < 2; i++", "i = 0; fail(2); i++", "i = 0; i < 2; fail(3)"},
                        caught("for (OP) show(9);"));
    suite.pack(interrupted_forms(suite), 5);

    suite.check("nesting", "try around and inside any statement, and any expression thrown",
                "TRY^s TRY^nil' TRY^nil THROW", "try,throw");
    suite.nest({"try { # } catch (E e@) { show(e@); }", "try { # } catch (F e@) { show(8); }",
                "try { throw G($s); } catch (G e@) { # show(e@); }"},
               {"throw E($s);"}, Reuse::Anywhere);
    suite.cross({{"try { throw E(#); } catch (E e) { show(e); }"}});
}

void add_finally(Composer& suite) {
    suite.feature("finally", "finally", "local");
    suite.check("runs", "finally runs once after the body, or after its handler", "TRY^nil TRY^s",
                "finally");
    suite.plain("try { show(1); } finally { show(2); } show(3);");
    suite.plain("try { show(1); } catch (E e) { show(2); } finally { show(3); } show(4);");
    suite.plain(
        "try { throw E($s); } catch (E e) { show(e); g = 1; } finally { show(g); } show(4);");

    suite.check("passes",
                "an exception that no handler takes goes on after finally, with its value",
                "TRY^nil'", "finally");
    suite.plain(caught("try { g = 1; throw E($s); } finally { show(g); } show(2);"));
    suite.combined([&] { suite.demanding(caught("try { throw E($v); } finally { show(1); }")); });
    suite.plain(
        caught("try { throw F($s); } catch (E t) { show(1); } finally { show(2); } show(3);"));
    suite.demanding(
        "int f(int n) { try { if (n) f(n - 1); else fail($s); } finally { show(mix(n, 1, 2)); }"
        "return 0; } main:" +
        caught("f(3);"));
    suite.demanding_for({"throw E($s)", "throw F($s)", "fail($s)"},
                        caught("try { throw E($s); } finally { try { OP; } catch (E t) { show(t); }"
                               "catch (F t) { show(t); } }"));
    suite.demanding(
        caught("try { throw E($s); } finally { try { show(1); } finally { show(2); } }"));

    suite.check("replaces", "a throw or a return in finally replaces the pending exception",
                "TRY^chi' TRY^nil");
    suite.plain(caught("try { throw E($s); } finally { if (g++ == 0) throw F($s); }"));
    suite.demanding(
        caught("try { show(1); } catch (E t) { show(2); } finally { if (g++ == 0) throw E($s); }"));
    suite.demanding("int f() { try { throw E(1); } finally { return $v; } return 2; } main:" +
                    caught("show(f());"));

    suite.check("skipped", "finally is skipped if a handler throws or returns", "TRY^s");
    suite.plain(caught("try { throw E(1); } catch (E t) { throw F($s); } finally { show(2); }"));
    suite.demanding(caught("try { throw F(1); } catch (F t) { fail($s); } finally { show(2); }"));
    suite.demanding(
        "int f() { try { throw E(1); } catch (E t) { return $s; } finally { show(2); } return 3; }"
        "main: show(f());");
    if (suite.is_full()) {
        suite.demanding_for(
            {"break", "continue"},
            "for (i = 0; i++ < 2;) { try { throw E(i); } catch (E t) { show(t); OP; }"
            "finally { show(9); } show(8); }");
    } else {
        suite.check("return", "return from a try body runs finally, and keeps its value", "TRY^ret",
                    "finally");
        suite.plain(
            "int f() { try { return $v; } finally { show(1); } return 2; } main: show(f());");
        suite.demanding(
            "int f() {: x = $s; try { try { return x; } finally { x = 0; show(same(1)); } }"
            "finally { show(2); } return 3; } main: show(f());");
        suite.demanding(
            "int f() { try { return 1; } finally { return $s; } return 2; } main: show(f());");
        suite.demanding("int f() { try { return 1; } catch (E t) { exit(0); } return 2; } main:" +
                        caught("show(f()); fail($s);"));
    }

    suite.check("nesting", "finally around and inside any statement",
                "TRY^nil TRY^nil' TRY^chi' TRY^ret", "finally");
    suite.nest({"try { # } finally { show(9); }", "try { show(9); } finally { # }",
                "try { try { throw H($s); } finally { # } } catch (H e@) { show(e@); }"},
               {});
}

}  // namespace

void add_exceptions(Composer& suite) {
    add_catching(suite);
    add_finally(suite);
}

}  // namespace pmc::languages::plus_minus_c::suite
