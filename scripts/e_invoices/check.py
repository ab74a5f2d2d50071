"""Checks the XML inside each PDF against Factur-X's schema and the rules of EN 16931."""

import logging
import sys
from importlib import import_module
from pathlib import Path
from xml.etree import ElementTree

# Only scripts/check-e-invoices installs these two, so the type checker can't see them.
facturx = import_module("facturx")
saxonche = import_module("saxonche")

RULES = Path(str(facturx.__file__)).parent / "xsd_and_schematron/facturx-en16931/FACTUR-X_EN16931.xslt"
SVRL = "{http://purl.oclc.org/dsdl/svrl}"


def main(pdfs: list[Path]) -> int:
    logging.getLogger("factur-x").setLevel(logging.ERROR)
    saxon = saxonche.PySaxonProcessor(license=False)
    rules = saxon.new_xslt30_processor().compile_stylesheet(stylesheet_file=str(RULES))
    broken: list[str] = []
    for pdf in pdfs:
        _, xml = facturx.get_xml_from_pdf(pdf.read_bytes(), check_xsd=False, check_schematron=False)
        facturx.xml_check_xsd(xml, flavor="factur-x", level="en16931")
        report = ElementTree.fromstring(rules.transform_to_string(xdm_node=saxon.parse_xml(xml_text=xml.decode())))
        if report.find(f"{SVRL}fired-rule") is None:
            broken.append(f"{pdf.name}: no rule was applied")
        for finding in [*report.iter(f"{SVRL}failed-assert"), *report.iter(f"{SVRL}successful-report")]:
            broken.append(f"{pdf.name}: {' '.join(''.join(finding.itertext()).split())}")
    print("\n".join([*broken, f"{len(pdfs)} e-invoices, {len(broken)} broken rules"]))
    return 1 if broken or not pdfs else 0


sys.exit(main([path for path in map(Path, sys.argv[1:]) if not path.name.startswith("plain-")]))
