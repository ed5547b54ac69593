// Opens a RoiSet with ImageJ, without a display, and prints a line for each ROI: its name, slice, label, the property
// `name` in UTF-16, its area as ImageJ measures it, and then x and y of each of its pixels.

import ij.io.RoiDecoder;
import ij.process.ByteProcessor;
import java.io.FileInputStream;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.zip.ZipInputStream;

class MeasureRois {
    public static void main(String[] arguments) throws Exception {
        var image = new ByteProcessor(Integer.parseInt(arguments[1]), Integer.parseInt(arguments[2]));
        try (var archive = new ZipInputStream(new FileInputStream(arguments[0]))) {
            for (var entry = archive.getNextEntry(); entry != null; entry = archive.getNextEntry()) {
                var roi = new RoiDecoder(archive.readAllBytes(), entry.getName()).getRoi();
                var name = String.valueOf(roi.getProperty("name")).getBytes(StandardCharsets.UTF_16BE);
                image.setRoi(roi);
                var line = new StringBuilder(String.join("\t", roi.getName(), "" + roi.getPosition(),
                    roi.getProperty("label"), Base64.getEncoder().encodeToString(name), "" + image.getStats().pixelCount, ""));
                for (var pixel : roi.getContainedPoints())
                    line.append(pixel.x + " " + pixel.y + " ");
                System.out.println(line);
            }
        }
    }
}
