package dev.bpftwin.kernels.internal.oci;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernels.KernelOptions;
import dev.bpftwin.kernels.internal.source.Build;
import dev.bpftwin.kernels.internal.source.Query;
import dev.bpftwin.kernels.internal.source.Repository;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A name such as {@code oci:ghcr.io/cilium/ci-kernels:6.12}.
 *
 * @param version a tag, or a digest with {@code sha256:} before it
 */
public record OciReference(String registry, String path, String version) implements Query {
    public static final String PREFIX = Build.OCI + ":";

    private static final Pattern NAME =
            Pattern.compile("(?i:" + PREFIX + ")(?://)?((?:localhost|[\\w-]+\\.[\\w.-]+)(?::\\d{1,5})?)"
                    + "/((?!.*\\.\\.)[a-z0-9][a-z0-9._/-]{0,200})(?::(\\w[\\w.-]{0,127}))?(?:@(sha256:[0-9a-f]{64}))?");

    public static OciReference parse(String name) {
        Matcher parts = NAME.matcher(name.strip());
        if (!parts.matches()) {
            throw new BadInputException(
                    "'" + name + "' is not the name of a container image with its registry, such as "
                            + "oci:ghcr.io/cilium/ci-kernels:6.12");
        }
        String version = parts.group(4) != null ? parts.group(4) : parts.group(3) != null ? parts.group(3) : "latest";
        return new OciReference(parts.group(1), parts.group(2), version);
    }

    OciReference at(String digest) {
        return new OciReference(registry, path, digest);
    }

    /** Returns it as Docker writes it. */
    String reference() {
        return registry + "/" + path + (isMoving() ? ":" : "@") + version;
    }

    @Override
    public String distribution() {
        return Build.OCI;
    }

    @Override
    public boolean matches(Build build) {
        return build.release().equals(reference()) || build.suite().equals(reference());
    }

    @Override
    public boolean isMoving() {
        return !version.contains(":");
    }

    @Override
    public Repository repository(KernelOptions options) {
        return new OciRepository(this, new Registry(this, System.getenv()));
    }

    @Override
    public String toString() {
        return PREFIX + reference();
    }
}
