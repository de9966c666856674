// What the European Commission's DSS says of PDFs. dss.ts runs it, and describes what it prints.
import eu.europa.esig.dss.diagnostic.*;
import eu.europa.esig.dss.model.*;
import eu.europa.esig.dss.pades.validation.PDFDocumentValidator;
import eu.europa.esig.dss.spi.DSSUtils;
import eu.europa.esig.dss.spi.tsl.TrustedListsCertificateSource;
import eu.europa.esig.dss.spi.validation.CommonCertificateVerifier;
import eu.europa.esig.dss.spi.x509.CommonTrustedCertificateSource;
import eu.europa.esig.dss.tsl.job.TLValidationJob;
import eu.europa.esig.dss.tsl.source.TLSource;
import eu.europa.esig.dss.validation.reports.Reports;
import java.io.File;
import java.util.*;
import java.util.stream.Collectors;

public class DssJudge {
  /** Pairs of an option and its value. An option holds for the files after it. */
  public static void main(String[] arguments) {
    var roots = new CommonTrustedCertificateSource();
    var listed = new TrustedListsCertificateSource();
    Date time = new Date();
    String password = "";
    for (int i = 0; i < arguments.length; i += 2) {
      String value = arguments[i + 1];
      switch (arguments[i]) {
        case "root" -> roots.addCertificate(DSSUtils.loadCertificate(new File(value)));
        case "list" -> listed = readList(value);
        case "time" -> time = new Date(Long.parseLong(value));
        case "password" -> password = value;
        case "file" -> {
          // Made with `true` and without an AIA source, it calls nobody.
          var verifier = new CommonCertificateVerifier(true);
          verifier.setAIASource(null);
          verifier.setTrustedCertSources(roots, listed);
          System.out.println(json(judge(value, password, time, verifier)));
        }
        default -> throw new IllegalArgumentException(arguments[i]);
      }
    }
    System.exit(0);
  }

  static TrustedListsCertificateSource readList(String path) {
    var source = new TLSource();
    source.setUrl(path);
    source.setCertificateSource(new CommonTrustedCertificateSource());
    var listed = new TrustedListsCertificateSource();
    var job = new TLValidationJob();
    job.setTrustedListSources(source);
    job.setOfflineDataLoader(url -> new FileDocument(url));
    job.setTrustedListCertificateSource(listed);
    job.offlineRefresh();
    if (listed.getNumberOfCertificates() == 0) throw new IllegalArgumentException(path);
    return listed;
  }

  static Object judge(String path, String password, Date time, CommonCertificateVerifier verifier) {
    try {
      var validator = new PDFDocumentValidator(new FileDocument(path));
      if (!password.isEmpty()) validator.setPasswordProtection(password.toCharArray());
      validator.setCertificateVerifier(verifier);
      validator.setValidationTime(time);
      validator.setEnableEtsiValidationReport(false);
      Reports reports = validator.validateDocument();
      var signatures = reports.getDiagnosticData().getSignatures();
      return Map.of("signatures", signatures.stream().map(each -> about(each, reports)).toList());
    } catch (RuntimeException error) {
      return Map.of("signatures", List.of(), "error", error.toString());
    }
  }

  static Object about(SignatureWrapper signature, Reports reports) {
    var simple = reports.getSimpleReport();
    String id = signature.getId();
    Date time = simple.getBestSignatureTime(id);
    var about = new LinkedHashMap<String, Object>();
    about.put("field", signature.getFirstFieldName());
    about.put("level", signature.getSignatureFormat());
    about.put("intact", signature.isSignatureIntact() && signature.isSignatureValid());
    about.put("indication", simple.getIndication(id));
    about.put("subIndication", simple.getSubIndication(id));
    about.put("errors", simple.getAdESValidationErrors(id).stream().map(m -> m.getValue()).toList());
    about.put("time", time.toInstant());
    about.put("services", servicesOf(signature, time));
    about.put("timestamps", signature.getTimestampList().stream().map(stamp -> Map.of(
        "type", stamp.getType(),
        "time", stamp.getProductionTime().toInstant(),
        "indication", String.valueOf(reports.getDetailedReport().getFinalIndication(stamp.getId())),
        "services", servicesOf(stamp, stamp.getProductionTime()))).toList());
    return about;
  }

  /** The listed services that a token's certificate leads to, as they stood at a time. */
  static Object servicesOf(AbstractTokenProxy token, Date time) {
    CertificateWrapper certificate = token.getSigningCertificate();
    if (certificate == null) return List.of();
    return certificate.getTrustServices().stream()
        .filter(service -> !service.getStartDate().after(time))
        .filter(service -> service.getEndDate() == null || service.getEndDate().after(time))
        .map(service -> Map.of(
            "names", service.getServiceNames(),
            "type", service.getType(),
            "status", service.getStatus()))
        .toList();
  }

  static String json(Object value) {
    if (value == null || value instanceof Boolean) return String.valueOf(value);
    if (value instanceof List<?> list)
      return list.stream().map(DssJudge::json).collect(Collectors.joining(",", "[", "]"));
    if (value instanceof Map<?, ?> map)
      return map.entrySet().stream()
          .map(entry -> json(entry.getKey()) + ":" + json(entry.getValue()))
          .collect(Collectors.joining(",", "{", "}"));
    return value.toString().chars()
        .mapToObj(unit -> String.format("\\u%04x", unit))
        .collect(Collectors.joining("", "\"", "\""));
  }
}
