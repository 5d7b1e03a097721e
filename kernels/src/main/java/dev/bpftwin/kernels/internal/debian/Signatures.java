package dev.bpftwin.kernels.internal.debian;

import dev.bpftwin.kernels.internal.process.Tool;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The programs that check the signature of an {@code InRelease} file. Debian 13 has the second alone. */
public enum Signatures {
    GPGV {
        @Override
        public boolean verify(Path keyring, Path signed, Path text) {
            List<String> status = run("gpgv", "--status-fd=1", "--keyring", keyring, "--output", text, signed)
                    .output()
                    .lines()
                    .toList();
            // A suite is signed with several keys, and gpgv fails if an older keyring lacks any of them.
            return status.stream().anyMatch(line -> line.startsWith("[GNUPG:] GOODSIG "))
                    && status.stream().noneMatch(line -> line.startsWith("[GNUPG:] BADSIG "));
        }
    },
    SQV {
        @Override
        public boolean verify(Path keyring, Path signed, Path text) {
            return run("sqv", "--keyring", keyring, "--output", text, "--cleartext", signed)
                    .succeeded();
        }
    };

    /** Writes the part that is signed, and tells whether a key of the keyring signed it. */
    public abstract boolean verify(Path keyring, Path signed, Path text);

    /** Returns one that works here with a keyring. */
    static Optional<Signatures> find(Path keyring) {
        if (!Files.exists(keyring)) {
            return Optional.empty();
        } else if (Tool.find("gpgv").isPresent()) {
            return Optional.of(GPGV);
        }
        // Before 1.3, it checks detached signatures alone.
        return run("sqv", "--help").output().contains("--cleartext") ? Optional.of(SQV) : Optional.empty();
    }

    private static Tool.Result run(Object... words) {
        return Tool.run(
                Duration.ofMinutes(1),
                List.of(words).stream().map(Object::toString).toList());
    }
}
