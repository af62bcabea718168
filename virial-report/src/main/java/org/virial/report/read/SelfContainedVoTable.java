package org.virial.report.read;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.OutputKeys;
import javax.xml.transform.Transformer;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NamedNodeMap;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * A VOTable that can be read without opening any other file or URL. Its DTD is passed over, and an external entity or a stream that
 * is stored elsewhere is refused.
 *
 * @param xml the document with its own entities written out, and with no document type
 * @param tables how many tables it holds
 * @param frame that of its first equatorial COOSYS, or of any that is the ICRS; empty if it has none
 */
record SelfContainedVoTable(String xml, int tables, String frame) {

    static SelfContainedVoTable of(byte[] bytes) throws IOException {
        try {
            Document document = parser().parse(new ByteArrayInputStream(bytes));
            for (Element stream : elements(document, "STREAM")) {
                NamedNodeMap attributes = stream.getAttributes();
                if (IntStream.range(0, attributes.getLength())
                        .anyMatch(
                                i -> "href".equalsIgnoreCase(attributes.item(i).getLocalName()))) {
                    throw new IOException(
                            "its rows lie in another file, which a STREAM's href names, and no such link is followed");
                }
            }
            List<Element> equatorial = elements(document, "COOSYS").stream()
                    .filter(system -> system.getAttribute("system").matches("|ICRS|(eq_)?FK[45]"))
                    .toList();
            StringWriter xml = new StringWriter();
            Transformer writer = TransformerFactory.newDefaultInstance().newTransformer();
            writer.setOutputProperty(OutputKeys.OMIT_XML_DECLARATION, "yes");
            writer.transform(new DOMSource(document.getDocumentElement()), new StreamResult(xml));
            return new SelfContainedVoTable(
                    xml.toString(),
                    elements(document, "TABLE").size(),
                    equatorial.stream()
                            .map(system -> system.getAttribute("system") + " " + system.getAttribute("equinox"))
                            .min(Comparator.comparing(frame -> !frame.matches(".*(ICRS|2000).*")))
                            .orElse(""));
        } catch (ParserConfigurationException | SAXException | TransformerException e) {
            throw new IOException(String.valueOf(e.getMessage()).replaceFirst("\\.$", ""), e);
        }
    }

    private static DocumentBuilder parser() throws ParserConfigurationException {
        DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
        factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
        factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
        DocumentBuilder parser = factory.newDocumentBuilder();
        parser.setEntityResolver((publicId, systemId) -> {
            throw new SAXException("it has an external entity, which names another file, and no such file is opened");
        });
        // Without a handler of its own, the parser also prints each error.
        parser.setErrorHandler(new DefaultHandler());
        return parser;
    }

    private static List<Element> elements(Document document, String name) {
        NodeList found = document.getElementsByTagNameNS("*", name);
        return IntStream.range(0, found.getLength())
                .mapToObj(i -> (Element) found.item(i))
                .toList();
    }
}
