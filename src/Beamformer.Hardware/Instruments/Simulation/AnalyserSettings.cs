using System.Globalization;

namespace Beamformer.Hardware.Instruments.Simulation;

/// <summary>The simulated analyser's settings, each under the headers that the dialects have for it.</summary>
internal sealed class AnalyserSettings
{
    private static readonly (string Tidy, string? Untidy, string[] Headers)[] Table =
    [
        ("1000000000", null, ["SENS1:FREQ:CW", "SENS1:FREQ:CENT", "VNA:FREQ:CENT", "FREQ"]),
        ("0", "500000000", ["SENS1:FREQ:SPAN", "VNA:FREQ:SPAN"]),
        ("1", "201", ["SENS1:SWE:POIN", "VNA:ACQ:POINTS"]),
        ("LIN", "SEGM", ["SENS1:SWE:TYPE", "VNA:SWEEP"]),
        ("0", "1", ["SENS1:AVER:STAT", "SENS:AVER:STAT"]),
        ("1", "16", ["VNA:ACQ:AVG"]),
        ("IMM", "EXT", ["TRIG:SOUR", "TRIG1:SOUR"]),
        ("0", "1", ["INIT1:CONT", "INIT:CONT"]),
        ("DBM", "W", ["UNIT:POW"]),
        ("1", "10", ["SENS1:SWE:COUN"]),
        ("10000", null, ["SENS1:BWID", "SENS1:BAND", "VNA:ACQ:IFBW"]),
        ("ASC,0", null, ["FORM", "FORM:DATA"]),
        ("CONT", null, ["SENS1:SWE:MODE"]),
        ("FALSE", null, ["VNA:ACQ:SINGLE"]),
        ("'CH1_S11_1'", null, ["CALC1:PAR:SEL"]),
        ("S11", null, ["CALC1:PAR1:DEF"]),
        ("VNA", null, ["DEV:MODE"]),
        ("0", null, ["TRIG:POIN"]),
        ("0", null, ["SENS1:CORR:STAT"]),
        ("1", null, ["OUTP1"]),
    ];

    private static readonly Dictionary<string, int> Rows = Table
        .SelectMany((row, index) => row.Headers.Select(header => (header, index)))
        .ToDictionary();

    private readonly string[] _values;

    public AnalyserSettings(bool isUntidy) => _values = [.. Table.Select(row => isUntidy ? row.Untidy ?? row.Tidy : row.Tidy)];

    public string this[string header]
    {
        get => _values[Rows[header]];
        set =>
            _values[Rows[header]] = value switch
            {
                "ON" => "1",
                "OFF" => "0",
                _ => value,
            };
    }

    public static bool Has(string header) => Rows.ContainsKey(header);

    /// <summary>Whether two headers name one setting.</summary>
    public static bool AreSame(string header, string other) => Has(header) && Rows[header] == Rows[other];

    /// <summary>NaN if it is not one.</summary>
    public static double NumberOf(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;
}
