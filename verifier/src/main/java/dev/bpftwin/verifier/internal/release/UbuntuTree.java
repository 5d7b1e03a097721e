package dev.bpftwin.verifier.internal.release;

import dev.bpftwin.kernel.KernelFacts;
import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.verifier.internal.profile.Behaviour;
import dev.bpftwin.verifier.internal.profile.Fact;
import dev.bpftwin.verifier.internal.profile.Presence;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Ubuntu's source of one series, as far as it was read. Its releases, such as {@code 5.15.0-185-generic}, have a build
 * number in place of the patch level.
 *
 * @param builds the upstream patch level of the first and last build that was read of each, as {@code BUILD=PATCH}
 * @param departures how all those builds differ from upstream
 */
record UbuntuTree(String builds, Map<Fact, Presence> departures) {
    /** Other flavours are numbered apart, and have patches of their own. */
    private static final Pattern GENERIC = Pattern.compile("\\d+\\.\\d+\\.0-(\\d{1,4})-generic");

    /** Builds 112 and 113 say 5.15.152, and have the changes to BPF of 5.15.153. */
    private static final String JAMMY = """
            47=46 50=60 67=85 69=87 70=92 71=92 72=98 73=98 78=99 82=111 83=116 84=116 86=122 87=122 88=126 89=126
            91=131 92=131 94=136 97=136 100=143 101=143 105=148 107=149 112=153 113=153 116=158 117=158 118=160
            119=160 121=163 124=163 125=167 126=167 130=168 131=168 133=173 134=173 135=178 139=178 140=179 141=179
            142=180 143=180 144=184 151=184 152=185 153=185 156=189 161=189 163=193 168=193 170=196 171=196 173=198
            174=198 176=199 181=199 185=200
            """;

    static @Nullable UbuntuTree ofSeries(KernelVersion version) {
        return switch (version.series()) {
            case "5.15" ->
                new UbuntuTree(
                        JAMMY,
                        Map.of(
                                Behaviour.RECORD_OFFSET_CHECKED_FIRST, Presence.PRESENT,
                                Behaviour.UNWRITTEN_STACK_IS_READABLE, Presence.ABSENT));
            case "6.8" -> new UbuntuTree("31=1", Map.of());
            default -> null;
        };
    }

    /** Returns what is known of a kernel of this series, given what its name would tell of any other. */
    Lineage refine(Lineage plain, KernelFacts kernel) {
        Matcher generic = GENERIC.matcher(kernel.release());
        if (generic.matches()) {
            return ofBuild(Integer.parseInt(generic.group(1)), plain.base());
        }
        if (plain.unread()) {
            // Many vendors start from Ubuntu's tree.
            return unread(plain.base());
        }
        if (departures.isEmpty() || !hasOwnOption(kernel)) {
            return plain;
        }
        return patchLevels().lastEntry().getValue() < plain.base().patch()
                ? unread(plain.base())
                : new Lineage(plain.base(), plain.highestPatch(), false, departures);
    }

    /** Upstream has no such option, so it tells a build of this tree under any name. */
    private static boolean hasOwnOption(KernelFacts kernel) {
        return kernel.config()
                .flatMap(config -> config.value("CONFIG_VERSION_SIGNATURE"))
                .isPresent();
    }

    private Lineage ofBuild(int build, KernelVersion stated) {
        NavigableMap<Integer, Integer> read = patchLevels();
        Map.Entry<Integer, Integer> before = read.floorEntry(build);
        Map.Entry<Integer, Integer> after = read.ceilingEntry(build);
        if (before == null) {
            return unread(stated);
        }
        KernelVersion base =
                new KernelVersion(stated.major(), stated.minor(), Math.max(stated.patch(), before.getValue()));
        if (after == null || stated.patch() > after.getValue()) {
            return unread(base);
        }
        return new Lineage(base, stated.patch() == 0 ? after.getValue() : base.patch(), false, departures);
    }

    private Lineage unread(KernelVersion base) {
        Map<Fact, Presence> feared = new HashMap<>(departures);
        feared.replaceAll((fact, presence) -> Presence.UNKNOWN);
        return new Lineage(base, base.patch(), true, feared);
    }

    private NavigableMap<Integer, Integer> patchLevels() {
        NavigableMap<Integer, Integer> levels = new TreeMap<>();
        for (String build : builds.strip().split("\\s+", -1)) {
            int equals = build.indexOf('=');
            levels.put(Integer.valueOf(build.substring(0, equals)), Integer.valueOf(build.substring(equals + 1)));
        }
        return levels;
    }
}
