package dev.bpftwin.kernels.internal.debian;

import dev.bpftwin.kernel.KernelUnavailableException;
import dev.bpftwin.kernels.internal.cache.Folders;
import dev.bpftwin.kernels.internal.download.Urls;
import dev.bpftwin.kernels.internal.process.Tool;
import dev.bpftwin.kernels.internal.source.Build;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The archive as apt reaches it, with its mirror, proxy, passwords and keys. It works on private state, so it needs no
 * root and leaves the machine's own lists alone.
 */
final class AptArchive implements Archive {
    private static final Duration PATIENCE = Duration.ofMinutes(30);
    private static final String DOWNLOADER = "/usr/lib/apt/apt-helper";
    private static final Path KEYRING = PlainArchive.Publisher.DEBIAN.keyring();

    private final Map<String, String> urlBySuite;
    private final String mirror;

    private AptArchive(Map<String, String> urlBySuite, String mirror) {
        this.urlBySuite = urlBySuite;
        this.mirror = mirror;
    }

    static Optional<Archive> find() {
        Map<String, String> urls = KnownMirrors.debianSuitesOfApt();
        return urls.entrySet().stream()
                .filter(source -> !source.getKey().endsWith("-security"))
                .findFirst()
                .map(source -> new AptArchive(urls, source.getValue()));
    }

    @Override
    public String location() {
        return Urls.withoutPassword(mirror);
    }

    @Override
    public List<String> configuredSuites() {
        return List.copyOf(urlBySuite.keySet());
    }

    private String root(String suite) {
        boolean security = suite.endsWith("-security");
        return urlBySuite.entrySet().stream()
                .filter(source -> security && source.getKey().endsWith("-security"))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(Archive.root(mirror, suite));
    }

    @Override
    public Path fetchIndex(String suite, Path folder) throws IOException {
        Path lists = folder.resolve("lists");
        Files.createDirectories(lists.resolve("partial"));
        String keys = Files.exists(KEYRING) ? " signed-by=" + KEYRING : "";
        Path sources = Files.writeString(
                folder.resolve("sources.list"),
                "deb [arch=amd64 target=Packages" + keys + "] " + root(suite) + " " + suite + " main\n");
        // The machine's hooks are for its own lists.
        Path settings = Files.writeString(folder.resolve("apt.conf"), """
                #clear APT::Update::Pre-Invoke;
                #clear APT::Update::Post-Invoke;
                #clear APT::Update::Post-Invoke-Success;
                #clear APT::Update::Post-Invoke-Stats;
                Dir::Etc::sourceparts "-";
                Dir::State::status "/dev/null";
                Dir::Cache::pkgcache "";
                Dir::Cache::srcpkgcache "";
                Acquire::GzipIndexes "false";
                """);
        Tool.Result update = apt(
                "apt-get",
                "-qq",
                "-c",
                settings.toString(),
                "-oDir::Etc::sourcelist=" + sources,
                "-oDir::State::lists=" + lists,
                "-oDir::Cache=" + folder,
                "update");
        return Folders.list(lists).stream()
                .filter(file -> file.getFileName().toString().contains("_binary-amd64_Packages"))
                .findFirst()
                .orElseThrow(() -> failure("the list of " + suite, update));
    }

    @Override
    public void fetch(String suite, Build.PackageFile file, Path to) {
        Tool.Result download = apt(
                DOWNLOADER,
                "-qq",
                "download-file",
                root(suite) + "/" + file.path(),
                to.toString(),
                "SHA256:" + file.sha256());
        if (!download.succeeded()) {
            throw failure(file.path(), download);
        }
    }

    private static Tool.Result apt(String program, String... arguments) {
        // Root's downloads are otherwise done as a user who cannot write to the cache.
        List<String> command = new ArrayList<>(List.of(program, "-oAPT::Sandbox::User=root", "-oAcquire::Retries=2"));
        command.addAll(List.of(arguments));
        return Tool.run(PATIENCE, command);
    }

    private static KernelUnavailableException failure(String what, Tool.Result result) {
        return new KernelUnavailableException(
                "apt could not fetch " + what + ": " + Urls.withoutPassword(result.firstLine()),
                result.output().contains(" 404 ") ? new FileNotFoundException(what) : null);
    }
}
