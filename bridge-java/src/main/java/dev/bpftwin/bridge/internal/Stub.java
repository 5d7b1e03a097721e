package dev.bpftwin.bridge.internal;

import dev.bpftwin.kernel.KernelUnavailableException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;

/** The program from {@code native/stub}, which the build packs as a resource for each architecture that it can. */
public final class Stub {
    static final String ASKS_FOR_STUB = "bpftwin needs ";

    /**
     * Asks for the stub, saves it where programs may run, and runs it as root if sudo allows that without a password.
     * It has no single quote, backslash, exclamation mark or line break, so that it can be quoted for any login shell.
     */
    private static final String BOOTSTRAP = String.join(
            " ",
            "for place in \"${TMPDIR:-/tmp}\" \"$HOME\" /var/tmp /dev/shm; do",
            "stub=$(mktemp \"$place/.bpftwin.XXXXXX\" 2>/dev/null) || continue;",
            "chmod 700 \"$stub\" && \"$stub\" 2>/dev/null && break;",
            "rm -f \"$stub\"; stub=; done;",
            "[ -n \"$stub\" ] || { echo \"no folder can hold a program: set TMPDIR\" >&2; exit 1; };",
            "tidy() { rm -f \"$stub\"; }; trap tidy EXIT; trap exit HUP INT PIPE TERM;",
            "echo; echo \"" + ASKS_FOR_STUB + "$(uname -sm)\";",
            "read -r size && head -c \"$size\" >\"$stub\" || exit 1;",
            "root=; [ \"$(id -u)\" = 0 ] || { sudo -n true </dev/null >/dev/null 2>&1 && root=\"sudo -n\"; };",
            "$root \"$stub\" serve \"$1\"");

    private Stub() {}

    /** Tells whether this build has a stub for an architecture. */
    public static boolean exists(String architecture) {
        return architecture.matches("\\w+") && Stub.class.getResource("stub-" + architecture) != null;
    }

    /**
     * Returns the program.
     *
     * @throws KernelUnavailableException if this build has none for that architecture
     */
    public static byte[] bytes(String architecture) {
        if (!exists(architecture)) {
            throw missing(architecture);
        }
        try (InputStream in = Stub.class.getResourceAsStream("stub-" + architecture)) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Says how to get a stub that this build lacks. */
    public static KernelUnavailableException missing(String architecture) {
        return new KernelUnavailableException(
                "this build has no stub for " + architecture + "; it can have one for x86_64 and aarch64: install "
                        + "gcc for that architecture, or clang and lld, and build again (in a checkout, remove target/)",
                null);
    }

    /** Returns the command that {@link StubMachine#install} expects at the other end of a link. */
    public static List<String> bootstrap(Duration timeout) {
        return List.of("sh", "-c", BOOTSTRAP, "bpftwin", patience(timeout));
    }

    /** Returns the argument of {@code stub serve}: a little more than the client's own deadline. */
    public static String patience(Duration timeout) {
        return Long.toString(timeout.toSeconds() + 2);
    }
}
