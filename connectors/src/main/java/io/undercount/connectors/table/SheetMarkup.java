package io.undercount.connectors.table;

import io.undercount.connectors.Limits;
import io.undercount.connectors.UnreadableInputException;
import io.undercount.connectors.cell.Numeral;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** What a sheet shows a reader, and the library does not tell: merged cells, and the raised digits of footnotes. */
final class SheetMarkup {
    static final String SAVE_AGAIN = "save it as an ordinary Excel workbook, or as CSV";

    private static final int MOST_MERGES = 200_000;
    private static final Pattern ONE_COLUMN = Pattern.compile("([A-Z]{1,3})(\\d{1,7}):\\1(\\d{1,7})");

    private final List<Merge> merges = new ArrayList<>();
    private final Map<String, String> footnoted = new HashMap<>();
    private final Set<String> plainNumbers = new HashSet<>();

    /** Cells of one column that are shown as one. Columns count from 0, and rows from 1. */
    record Merge(int column, int first, int last) {}

    private SheetMarkup() {}

    /** {@code id} is the sheet's relationship to its workbook. */
    static SheetMarkup of(String file, byte[] workbook, String id) throws IOException, XMLStreamException {
        SheetMarkup markup = new SheetMarkup();
        try (ZipFile zip = ZipFile.builder().setByteArray(workbook).get()) {
            List<String> targets = new ArrayList<>();
            read(zip, "xl/_rels/workbook.xml.rels", in -> {
                if (id.equals(in.getAttributeValue(null, "Id"))
                        || String.valueOf(in.getAttributeValue(null, "Type")).endsWith("/sharedStrings")) {
                    targets.add(String.valueOf(in.getAttributeValue(null, "Target")));
                }
            });
            for (String target : targets) {
                read(zip, target.startsWith("/") ? target.substring(1) : "xl/" + target, in -> markup.take(file, in));
            }
        }
        markup.merges.sort(Comparator.comparingInt(Merge::first));
        return markup;
    }

    private interface ElementReader {
        void take(XMLStreamReader in) throws XMLStreamException;
    }

    private static void read(ZipFile zip, String part, ElementReader elements) throws IOException, XMLStreamException {
        ZipArchiveEntry entry = zip.getEntry(part);
        if (entry == null) {
            return;
        }
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        try (InputStream bytes = zip.getInputStream(entry)) {
            XMLStreamReader in = factory.createXMLStreamReader(bytes);
            while (in.hasNext()) {
                if (in.next() == XMLStreamConstants.START_ELEMENT) {
                    elements.take(in);
                }
            }
        }
    }

    private void take(String file, XMLStreamReader in) throws XMLStreamException {
        switch (in.getLocalName()) {
            case "si", "is" -> takeText(in);
            case "c" -> {
                if ("d".equals(in.getAttributeValue(null, "t"))) {
                    throw new UnreadableInputException(
                            file, "its dates are stored as in a Strict Open XML workbook; " + SAVE_AGAIN);
                }
            }
            case "mergeCell" -> {
                Matcher range = ONE_COLUMN.matcher(String.valueOf(in.getAttributeValue(null, "ref")));
                if (range.matches()) {
                    int column =
                            range.group(1).chars().reduce(0, (number, letter) -> 26 * number + letter - 'A' + 1) - 1;
                    merges.add(new Merge(column, Integer.parseInt(range.group(2)), Integer.parseInt(range.group(3))));
                }
                if (merges.size() > MOST_MERGES) {
                    throw Limits.passed(file, "its number of merged ranges", MOST_MERGES, "ranges");
                }
            }
            default -> {}
        }
    }

    private void takeText(XMLStreamReader in) throws XMLStreamException {
        String element = in.getLocalName();
        StringBuilder whole = new StringBuilder();
        StringBuilder level = new StringBuilder();
        boolean raised = false;
        while (in.next() != XMLStreamConstants.END_ELEMENT || !in.getLocalName().equals(element)) {
            String name = in.isStartElement() ? in.getLocalName() : "";
            if (name.equals("t")) {
                String run = in.getElementText();
                whole.append(run);
                level.append(raised ? "" : run);
                raised = false;
            }
            raised |= name.equals("vertAlign") && "superscript".equals(in.getAttributeValue(null, "val"));
        }
        if (Numeral.of(whole.toString()).isPresent()) {
            if (level.length() == whole.length()) {
                plainNumbers.add(whole.toString());
            } else {
                footnoted.put(whole.toString(), level.toString());
            }
        }
    }

    /** The library gives a text without its place, so one that some cells hold with a raised digit and others without is no number. */
    String withoutFootnote(String text) {
        String level = footnoted.get(text);
        return level == null ? text : plainNumbers.contains(text) ? text + " or " + level + " with a footnote" : level;
    }

    /** In the order of their first rows. */
    List<Merge> merges() {
        return merges;
    }
}
