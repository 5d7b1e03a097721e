package dev.bpftwin.matrix;

import dev.bpftwin.bridge.internal.Lazy;
import dev.bpftwin.btf.Btf;
import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernel.KernelConfig;
import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelSymbols;
import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.kernel.ModuleCatalog;
import dev.bpftwin.kernels.internal.debian.BuildQuery;
import dev.bpftwin.kernels.internal.image.KernelImage;
import dev.bpftwin.kernels.internal.names.ImageNames;
import dev.bpftwin.kernels.internal.source.PulledKernels;
import dev.bpftwin.kernels.internal.source.Query;
import dev.bpftwin.verifier.ModelKernel;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** A kernel that is known by its version alone. It borrows the rest from a pulled image of its series, if any. */
final class SeriesFacts implements KernelFacts {
    /** The last series of each major version that has eBPF. That of the current one is an allowance. */
    private static final Map<Integer, Integer> LAST_MINOR = Map.of(3, 19, 4, 20, 5, 19, 6, 19, 7, 20);

    /** For each Ubuntu release, the build that the model was held against. */
    private static final Map<String, Build> UBUNTU = Map.of(
            "ubuntu/22.04",
            new Build("5.15.0-185-generic", new KernelVersion(5, 15, 200)),
            "ubuntu/24.04",
            new Build("6.8.0-31-generic", new KernelVersion(6, 8, 1)));

    private record Build(String release, KernelVersion upstream) {}

    private final Build build;
    private final String advice;
    private final Lazy<Optional<KernelImage>> image;

    private SeriesFacts(Build build, TargetOptions options) {
        this.build = build;
        String series = build.upstream.series();
        String lender = UBUNTU.entrySet().stream()
                .filter(release -> release.getValue().upstream.series().equals(series))
                .map(Map.Entry::getKey)
                .findAny()
                .orElse("debian/" + series);
        advice = (lender.startsWith("ubuntu") || BuildQuery.isShipped(series)
                        ? "run `bpftwin kernels pull " + lender + "`, or "
                        : "")
                + "use model:IMAGE";
        image = new Lazy<>(() -> pulled("debian/" + build.upstream, options).or(() -> pulled(lender, options)));
    }

    private static Optional<KernelImage> pulled(String name, TargetOptions options) {
        Query query = ImageNames.query(name);
        return new PulledKernels(query.distribution(), options)
                .findPulled(query, KernelImage.Use.MODEL)
                .map(PulledKernels.Pulled::image);
    }

    /** Reads "6.12.50", or "6.12" for the patch level that the model knows best. */
    static Supplier<KernelFacts> source(String text, TargetOptions options) {
        KernelVersion given = KernelVersion.parse(text);
        if (given.minor() > LAST_MINOR.getOrDefault(given.major(), -1)) {
            throw new BadInputException("Linux " + given.series() + " is not a known series; the model has "
                    + String.join(", ", ModelKernel.series()));
        }
        boolean bare = text.indexOf('.') == text.lastIndexOf('.');
        KernelVersion version = bare ? ModelKernel.versionOf(text) : given;
        return () -> new SeriesFacts(new Build(version.toString(), version), options);
    }

    /** Reads "ubuntu/24.04". Returns nothing for a name whose model takes an image. */
    static Optional<Supplier<KernelFacts>> ofUbuntu(String name, TargetOptions options) {
        return Optional.ofNullable(UBUNTU.get(name.toLowerCase(Locale.ROOT)))
                .map(build -> () -> new SeriesFacts(build, options));
    }

    @Override
    public String release() {
        return build.release;
    }

    @Override
    public KernelVersion version() {
        return build.upstream;
    }

    @Override
    public Optional<KernelConfig> config() {
        return image.get().flatMap(KernelImage::config);
    }

    @Override
    public Optional<Btf> btf() {
        return image.get().flatMap(KernelImage::btf);
    }

    @Override
    public Optional<String> missingBtfAdvice() {
        return image.get().isPresent() ? Optional.empty() : Optional.of(advice);
    }

    @Override
    public Optional<ModuleCatalog> moduleCatalog() {
        return image.get().flatMap(KernelImage::moduleCatalog);
    }

    @Override
    public String whyNotLoaded(String module) {
        return image.get()
                .map(pulled -> pulled.whyNotLoaded(module))
                .orElseGet(() -> "is not at hand; " + missingBtfAdvice().orElseThrow());
    }

    @Override
    public Optional<KernelSymbols> symbols() {
        return image.get().flatMap(KernelImage::symbols);
    }
}
