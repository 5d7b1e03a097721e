package dev.bpftwin.matrix.bisect;

import dev.bpftwin.kernel.KernelVersion;
import dev.bpftwin.kernels.internal.debian.BuildQuery;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Puts the modelled series that Debian lacks among Debian's builds. */
final class ModelRange {
    private static final Pattern SERIES = Pattern.compile("(?<![\\d.])\\d{1,4}\\.\\d{1,4}");

    private ModelRange() {}

    static List<String> between(
            String first, String last, List<String> modelled, BiFunction<String, String, List<String>> debian) {
        Optional<KernelVersion> from = series(first);
        Optional<KernelVersion> to = series(last);
        if (from.isEmpty() || to.isEmpty()) {
            return models(debian.apply(first, last));
        }
        Comparator<KernelVersion> order =
                from.get().compareTo(to.get()) <= 0 ? Comparator.naturalOrder() : Comparator.reverseOrder();
        Comparator<String> bySeries = Comparator.comparing(name -> series(name).orElseThrow(), order);
        List<String> within = modelled.stream()
                .filter(series -> bySeries.compare(first, series) <= 0 && bySeries.compare(series, last) <= 0)
                .sorted(bySeries)
                .toList();
        List<String> debians = within.stream().filter(ModelRange::isDebians).toList();
        List<String> names = new ArrayList<>();
        if (!debians.isEmpty() || isDebians(first) || isDebians(last)) {
            String start = isDebians(first) ? first : debians.isEmpty() ? last : debians.get(0);
            String end = isDebians(last) ? last : debians.isEmpty() ? first : debians.get(debians.size() - 1);
            names.addAll(debian.apply(start, end));
        }
        within.stream().filter(series -> !isDebians(series)).forEach(names::add);
        names.sort(bySeries);
        return models(names);
    }

    private static boolean isDebians(String name) {
        return series(name)
                .filter(version -> !BuildQuery.isShipped(version.series()))
                .isEmpty();
    }

    private static Optional<KernelVersion> series(String name) {
        Matcher series = SERIES.matcher(name);
        return series.find() ? Optional.of(KernelVersion.parse(series.group())) : Optional.empty();
    }

    private static List<String> models(List<String> names) {
        return names.stream().map(name -> "model:" + name).toList();
    }
}
