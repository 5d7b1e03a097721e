package dev.bpftwin.kernels.internal.rpm;

import dev.bpftwin.kernel.BadInputException;
import dev.bpftwin.kernels.internal.image.Compression;
import dev.bpftwin.kernels.internal.image.Limited;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Reads {@code repomd.xml} and {@code primary.xml} as streams, since the second can take gigabytes. */
public final class RepoMetadata {
    static final long MAX_PACKED_BYTES = 512L << 20;
    private static final long MAX_BYTES = 4L << 30;
    /** The parser holds a whole name or attribute in memory, so it may read no more than this for one. */
    private static final int MAX_TOKEN_BYTES = 4 << 20;

    private static final int MAX_DEPTH = 16;
    private static final int MAX_TEXT = 512;
    private static final int MAX_PACKAGES = 16_384;

    /** A file that the metadata lists. What it does not give is empty. */
    public record Listed(String name, String version, String size, String sha256, String location) {}

    private final Map<String, String> fields = new HashMap<>();
    private final List<Listed> found = new ArrayList<>();

    private RepoMetadata() {}

    /** Returns where {@code repomd.xml} says that the list of packages is. */
    public static Listed primary(InputStream repomd) {
        return read(repomd, fields -> "primary".equals(fields.get("type"))).stream()
                .findFirst()
                .orElseThrow(() -> new BadInputException("its repomd.xml names no list of packages with a SHA-256"));
    }

    /** Returns the x86-64 packages of some names. The list may be packed. */
    public static List<Listed> packages(InputStream primary, Predicate<String> isWanted) {
        return read(
                primary,
                fields -> "x86_64".equals(fields.get("arch")) && isWanted.test(fields.getOrDefault("name", "")));
    }

    private static List<Listed> read(InputStream packed, Predicate<Map<String, String>> isWanted) {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        // A real list has millions of &lt; and the like, which the JDK would count as entities.
        factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
        factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
        try (Limited token = new Limited(new Limited(Compression.unpacked(packed), MAX_BYTES), MAX_TOKEN_BYTES)) {
            return new RepoMetadata().entries(factory.createXMLStreamReader(token), token, isWanted);
        } catch (IOException | XMLStreamException e) {
            throw new BadInputException("it is not XML: " + e.getMessage(), e);
        }
    }

    /** In both files, each child of the root is an entry, and its own children are its fields. */
    private List<Listed> entries(XMLStreamReader xml, Limited token, Predicate<Map<String, String>> isWanted)
            throws XMLStreamException {
        int depth = 0;
        String field = "";
        while (xml.hasNext()) {
            token.restart();
            int event = xml.next();
            if (event == XMLStreamConstants.START_ELEMENT) {
                depth++;
                require(depth <= MAX_DEPTH, "it is nested over " + MAX_DEPTH + " deep");
                field = depth == 3 ? startField(xml) : "";
                if (depth == 2) {
                    fields.clear();
                    fields.put("type", attribute(xml, "type"));
                }
            } else if (event == XMLStreamConstants.END_ELEMENT) {
                field = "";
                if (depth-- == 2 && fields.containsKey("sha256") && isWanted.test(fields)) {
                    require(found.size() < MAX_PACKAGES, "it lists over " + MAX_PACKAGES + " kernel packages");
                    found.add(new Listed(get("name"), get("version"), get("size"), get("sha256"), get("location")));
                }
            } else if (event == XMLStreamConstants.CHARACTERS && !field.isEmpty()) {
                put(field, get(field) + xml.getText());
            }
        }
        return found;
    }

    /** Notes an element's attributes, and returns the field that its text is, if any. */
    private String startField(XMLStreamReader xml) {
        switch (xml.getLocalName()) {
            case "name", "arch" -> {
                return xml.getLocalName();
            }
            case "checksum" -> {
                return attribute(xml, "type").equals("sha256") ? "sha256" : "";
            }
            case "version" -> put("version", attribute(xml, "ver") + "-" + attribute(xml, "rel"));
            case "size" -> put("size", attribute(xml, "package"));
            case "location" -> put("location", attribute(xml, "href"));
            default -> {}
        }
        return "";
    }

    private void put(String field, String value) {
        require(value.length() <= MAX_TEXT, "a " + field + " has over " + MAX_TEXT + " characters");
        fields.put(field, value);
    }

    private String get(String field) {
        return fields.getOrDefault(field, "").strip();
    }

    private static String attribute(XMLStreamReader xml, String name) {
        return Objects.requireNonNullElse(xml.getAttributeValue(null, name), "");
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) {
            throw new BadInputException(otherwise);
        }
    }
}
