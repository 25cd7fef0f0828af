// expect: exit 1
// observed: exit 0
// why: rules TRY^s,unbound, THROW; behaves as if catch (_) won over a later handler that names the exception
// pmc-case: 1 dialect=pmc kind=status backend="cocass/mcc"
int main() {
    try {
        throw E(0);
    } catch (_) {} catch (E) return 1;
    return 0;
}
