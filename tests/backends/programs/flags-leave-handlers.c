// expect: uncaught Last 4
int fail(int x) { throw E(x); }

int main() {
    int changed = 0;
    for (int i = 0;; i++) {
        try {
            changed++;
            if (i < 3) changed = 1 + fail(i) + changed;
            printf("%ld ", i);
        } catch (E x) {
            if (x == 1) continue;
            printf("%ld ", x);
            if (x == 0) continue;
        } finally {
            printf("f%ld ", i);
            if (i == 3) break;
        }
    }
    try {
        throw Last(changed++);
    } finally {
        try {
            fail(9);
        } catch (_) {
            printf("kept %ld\n", changed);
        }
    }
}
