"""The inputs that the fuzzers start from. Usage: python3 -m makers.seeds FOLDER"""
import gzip
import io
import sys
import zipfile
from pathlib import Path

from makers import plates, tables, worn

ELAN = b"""<?xml version="1.0"?><ANNOTATION_DOCUMENT><HEADER TIME_UNITS="milliseconds"/>
<TIME_ORDER><TIME_SLOT TIME_SLOT_ID="a" TIME_VALUE="5"/><TIME_SLOT TIME_SLOT_ID="b"
TIME_VALUE="90"/></TIME_ORDER><TIER TIER_ID="t" ANNOTATOR="r"><ANNOTATION><ALIGNABLE_ANNOTATION
ANNOTATION_ID="1" TIME_SLOT_REF1="a" TIME_SLOT_REF2="b"><ANNOTATION_VALUE>walking</ANNOTATION_VALUE>
</ALIGNABLE_ANNOTATION></ANNOTATION></TIER><TIER TIER_ID="n" PARENT_REF="t"><ANNOTATION>
<REF_ANNOTATION ANNOTATION_ID="2" ANNOTATION_REF="1"><ANNOTATION_VALUE>x</ANNOTATION_VALUE>
</REF_ANNOTATION></ANNOTATION></TIER></ANNOTATION_DOCUMENT>"""
LABELS = [
    ELAN,
    b"file,kind,start_s,end_s,repeat\na.csv,walking,1,2.5,1\n",
    b"onset\tduration\ttrial_type\n1.5\tn/a\tturning\n",
    b"1.5\t2.5\twalking | note=a%20b\n\\\t100\t200\n",
    b",start,end,description\n0,10,20,\"('Walk', 'Fast')\"\n",
    b",speed,walking_bout,start,stop\n0,fast,0,10,20\n",
    b'Activity type,Duration,From,To,Comment\nWalk,"1,00",2024-03-04 22:15,2024-03-04 23:15,\n'
    b"Sleep,1,4 Mar 22:15,4 Mar 23:15,x\n",
]
DELIMITED = [
    b"Sample rate: 100 Hz\nFz1[N];Mx1[Nm];My1[Nm];Fz2;COPx2;COPy2\nN;Nm;Nm;N;mm;mm\n"
    + 3 * b"700;1,5;2;30;1;2\n",
    b"time,ax (g),ay (g),az (g),gx (rad/s),gy (rad/s),gz (rad/s)\n"
    + b"".join(b"2024-03-04 10:00:00.%d,0,0,1,1,2,3\n" % i for i in (0, 1, 2, 3, 7, 8)),
    b"0 0.1 9.8 0.2 1 2 3\n10 0.1 9.8 0.3 1 2 3\n21 0.1 9.8 0.2 1 2 3\n",
    "t_s\tcop_x_mm\tcop_y_mm\n0\t1\t−2\n0.01\t3\t4\n".encode("utf-16"),
    gzip.compress(b"t_s,cop_x_mm,cop_y_mm\n0,1,2\n0.01,3,4\n", mtime=0),
]
SMALL = [b"sub-{participant}/*/{task}_{repeat}\nsub-1/v1/eyes_open_1.csv\nsub-2/v1/eo_2.csv.gz",
         b"still" + 33 * b" 1.5", b"05 Jan 2021 10:47:06.5 PM +0100", b"3/4/2024 10:00"]
DATA = Path(__file__).resolve().parents[2] / "data"
FITTED = """[fitted]
version=1
settings=
features=2;
fill=0;0.5;
neighbors={neighbors};
donors={donors}
inputs=0;0;0;0;1;0;1;1;0.5;2;
kind={kind}
output=0.1;1;1;2;
roots={roots}
nodes={nodes}
vectors={vectors}
weights={weights}
offsets={weights}
"""
TREE = FITTED.format(neighbors=0, donors="", kind="trees", roots="0;", vectors="", weights="",
                     nodes="1;1;0.5;1;0;0;-1;0;0;0;2;0;")
UNITS = [FITTED.format(neighbors=1, donors="1;2;nan;3;", kind=kind, roots="", nodes="",
                       vectors="1;2;3;4;", weights="1;0;")
         for kind in ("linear", "polynomial", "network", "radial", "neighbours-by-distance")]
MODEL = """[plumbline model]
model=rf
target=a>1
positive=a>1
sets=
signal=
position=
is_regression=false
by_row=false
simulated=true
score.mean=0.7
score.low=0.6
score.high=0.8
score.baseline=0.5
n_people=30
usual=0.4
miss=1
[features]
feature=a;c=y;
column=a;c;
unit=;;
zero=;x;
one=;y;
is_flag=0;0;
"""
STAGE = "[Stage]\nModel=tree\nWeight=0.6\nCases=sit-to-stand;\nFeatures=height_m;velocity_ms;\n"
# Harmless changes to the tables of a project; see tests/fuzz/changes.h.
CHANGES = [b"", bytes([5, 0, 3, 1, 1]), bytes([0, 0, 2, 0, 3]) + b"ear" + bytes([5, 1, 2, 0, 0])]


def joined(members):
    """The form in which the harness takes several files."""
    return b"".join(name.encode() + b"\f" + content + b"\f\f\f\f"
                    for name, content in members.items())


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        wanted = ("workbook", "sheet", "sharedStrings", "styles.xml", "content.xml")
        return joined({name: archive.read(name) for name in archive.namelist()
                       if any(part in name for part in wanted)})


def seeds():
    stance, few, some = plates.stance(6), worn.motion(8), worn.motion(300)
    event = [("Left", "Foot Strike", 0, 0.02)]
    sheets = {"A": tables.ROWS, "B": tables.ROWS[3:6]}
    return {
        "c3d": [plates.c3d([stance] * 2, (t, 2), processor, integers=t % 2, events=event)
                for t, processor in zip((1, 2, 3, 4), (84, 85, 86, 84))],
        "plate-text": [make(*stance) for make in plates.TEXT_FORMATS.values()],
        "cwa": [worn.cwa(worn.motion(360)[0]), worn.cwa(*worn.motion(120))],
        "nilspod": [worn.nilspod(*few, lost=[3])],
        "geneactiv": [worn.geneactiv(worn.motion(600)[0])],
        "gt3x": [joined(worn.gt3x_members(some[0], kind, [1])) for kind in (26, 0, None)],
        "edf": [worn.edf(*worn.motion(100), notes="+0.5\x150.2\x14turning\x14\0"),
                worn.edf(worn.motion(200)[0], onsets=[0, 3])],
        "wfdb": [joined(worn.wfdb(few[0], code, 100)) for code in (16, 24, 80, 212)],
        "mat": [worn.signia_mat(*worn.motion(3), packed=False), worn.signia_mat(*few),
                worn.matlab(worn.mobilised_data(*few), False),
                worn.matlab({"infoForAlgo": {"T": {"Height": 170.0, "Hand": "R"}}}, False)],
        "worn-text": [make(*few) for make in (worn.actigraph_csv, worn.apdm_csv, worn.shimmer,
                                              worn.apdm_format_7, worn.xsens, worn.signia_text,
                                              worn.xsens_dot, worn.shimmer_with_dates)],
        "phone": [joined(worn.phyphox_members(*few)), joined(worn.sensor_logger_members(*few))],
        "delimited": DELIMITED,
        "table": [tables.delimited(tables.ROWS), b'id,a\n1,"two\nlines"\n2,1.5\n'],
        "workbook": [unzipped(tables.xlsx(sheets)), unzipped(tables.ods(sheets))],
        "labels": LABELS,
        "words": SMALL,
        "project": [bytes([first]) + CHANGES[first // 3 % 3] for first in range(1, 40, 4)],
        "result": [bytes([file]) + CHANGES[1] for file in range(7)],
        "protocol": [(DATA / f"protocols/{name}.ini").read_bytes() for name in ("mctsib", "tug")],
        "preset": [(DATA / "detectors/chest.ini").read_bytes() + (STAGE + TREE).encode(),
                   b"[Detector]\nMethod=adamowicz\nPosition=lower-back\n"],
        "model": [(MODEL + fitted).encode() for fitted in [TREE, *UNITS]],
    }


def write(folder):
    for target, inputs in seeds().items():
        (folder / target).mkdir(parents=True, exist_ok=True)
        for number, content in enumerate(inputs):
            (folder / target / f"seed-{number}").write_bytes(content)


if __name__ == "__main__":
    write(Path(sys.argv[1]))
