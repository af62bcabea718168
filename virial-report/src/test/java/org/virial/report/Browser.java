package org.virial.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.print.PrintOptions;

/** A report's page in a window, and what a reader does there. */
record Browser(ChromeDriver driver, Path folder) {
    private static final String HELPERS = """
            const $ = selector => document.querySelector(selector);
            const all = selector => [...document.querySelectorAll(selector)];
            const box = selector => $(selector).getBoundingClientRect();
            const isOnTop = (element, y) => {
              const place = element.getBoundingClientRect();
              return element.contains(document.elementFromPoint(place.left + 8, place.top + 2 + y * (place.height - 4)));
            };
            const isVisible = selector => isOnTop($(selector), 0) && isOnTop($(selector), 1);
            const shownNames = () => all('#map .name').filter(name => name.getBoundingClientRect().width > 0);
            """;

    void open(int width) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 800, "deviceScaleFactor", 1, "mobile", false));
        driver.get("about:blank");
        driver.get(folder.resolve("report.html").toUri().toString());
    }

    Object value(String expression) {
        return driver.executeScript(HELPERS + "return " + expression);
    }

    String text(String expression) {
        return (String) value(expression);
    }

    List<String> texts(String expression) {
        return ((List<?>) value(expression)).stream().map(String::valueOf).toList();
    }

    double number(String expression) {
        return ((Number) value(expression)).doubleValue();
    }

    void click(String selector) {
        driver.findElement(By.cssSelector(selector)).click();
    }

    /** For a dot, which has no size of its own. */
    void clickAt(String selector) {
        String place = "box(\"" + selector + "\")";
        new Actions(driver)
                .moveToLocation((int) Math.round(number(place + ".x")), (int) Math.round(number(place + ".y")))
                .click()
                .perform();
    }

    void press(Keys key) {
        driver.switchTo().activeElement().sendKeys(key);
    }

    /** The words of a printout. */
    String printed() throws IOException {
        try (PDDocument paper = Loader.loadPDF(
                Base64.getDecoder().decode(driver.print(new PrintOptions()).getContent()))) {
            PDFTextStripper reader = new PDFTextStripper();
            reader.setSortByPosition(true);
            return reader.getText(paper).replaceAll("\\s+", " ");
        }
    }
}
