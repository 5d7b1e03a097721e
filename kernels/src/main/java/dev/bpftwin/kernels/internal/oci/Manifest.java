package dev.bpftwin.kernels.internal.oci;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernels.internal.source.Build;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The manifest of an image, or an index of manifests for several platforms. */
public final class Manifest {
    static final int MAX_BYTES = 1 << 20;
    static final String DIGEST = "sha256:";
    private static final int MAX_LAYERS = 128;
    private static final long MAX_LAYER_BYTES = 4L << 30;

    private final JsonNode json;

    public Manifest(byte[] bytes) {
        json = json(bytes);
    }

    static JsonNode json(byte[] bytes) {
        try {
            return new ObjectMapper().readTree(bytes);
        } catch (IOException e) {
            throw new BadInputException("it is not JSON", e);
        }
    }

    /** For an index, returns the digest of the manifest for Linux on x86-64. */
    public Optional<String> platform() {
        if (!json.has("manifests")) {
            return Optional.empty();
        }
        for (JsonNode entry : json.path("manifests")) {
            JsonNode platform = entry.path("platform");
            if (platform.path("os").asText().equals("linux")
                    && platform.path("architecture").asText().equals("amd64")) {
                return Optional.of(digest(entry));
            }
        }
        throw new BadInputException("it has no image for linux/amd64");
    }

    /** Returns the top layer first, since its files hide those of the others. */
    public List<Build.PackageFile> layers() {
        List<Build.PackageFile> layers = new ArrayList<>();
        for (JsonNode layer : json.path("layers")) {
            long size = layer.path("size").asLong(-1);
            if (size < 0 || size > MAX_LAYER_BYTES || layers.size() == MAX_LAYERS) {
                throw new BadInputException(
                        "an image may have " + MAX_LAYERS + " layers of up to " + (MAX_LAYER_BYTES >> 30) + " GiB");
            }
            layers.add(
                    0, new Build.PackageFile(digest(layer), size, digest(layer).substring(DIGEST.length()), true));
        }
        if (layers.isEmpty()) {
            throw new BadInputException("it has no layers");
        }
        return layers;
    }

    private static String digest(JsonNode entry) {
        String digest = entry.path("digest").asText();
        if (!digest.matches(DIGEST + "[0-9a-f]{64}")) {
            throw new BadInputException("one of its digests is not a SHA-256");
        }
        return digest;
    }
}
