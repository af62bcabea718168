import java.nio.file.Path;
import org.virial.analysis.*;
import org.virial.decompose.*;
import org.virial.diagnostic.*;
import org.virial.estimator.*;
import org.virial.fits.*;
import org.virial.map.*;
import org.virial.report.*;
import org.virial.segment.*;
import org.virial.uncertainty.*;
import org.virial.unit.*;
import org.virial.volume.*;
import static org.virial.cli.ShellHelpers.*;

FitsField field = demoField();
Observation observation = field.observation();
Boundary boundary = demoBoundary();
VirialAnalysis analysis = VirialAnalysis.builder().build();

System.out.println("Virial " + Version.number() + ". Ready: field, observation, boundary, analysis, plot(...) and save(...).");
System.out.println("Try: analysis.analyze(observation, boundary)");
