using System.Text.RegularExpressions;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Control.Scans;

/// <summary>A scan as a table: a step to a row, or with a time column, the points of a track.</summary>
internal sealed partial class ScanTable
{
    private static readonly string[] Theta = ["theta", "colatitude"];
    private static readonly string[] Phi = ["phi"];
    private static readonly string[] Azimuth = ["azimuth", "az"];
    private static readonly string[] Elevation = ["elevation", "el"];
    private static readonly string[] Order = ["order"];
    private static readonly string[] Frequency = Table.WithUnits(["frequency", "freq", "f"], Table.FrequencyUnits);
    private static readonly string[] Time = Table.WithUnits(["time", "t"], Table.TimeUnits);
    private static readonly string[] Known = [.. Theta, .. Phi, .. Azimuth, .. Elevation, .. Order, .. Frequency, .. Time];

    private readonly Table _table;
    private readonly string _source;
    private readonly int? _tilt,
        _turn,
        _order,
        _frequency,
        _time;
    private readonly bool _isCompass;

    public ScanTable(string text, string source)
    {
        // A line above the header, such as "Frequency, 2 GHz", may name one column, so a line that names several gets the first look.
        _source = source;
        _table = Table.TryParse(text, source, headings =>
            KnownIn(headings) >= Math.Max(2, headings.Count(heading => heading.Name.Length > 0) / 2.0)
        ) ?? Table.Parse(text, source, headings => KnownIn(headings) >= 1, "thetaDeg,phiDeg,frequencyGHz");
        _isCompass = (_table.Find(Azimuth) ?? _table.Find(Elevation)) is not null;
        Require.That(
            !_isCompass || (_table.Find(Theta) ?? _table.Find(Phi)) is null,
            source,
            "the direction is given in two ways; keep thetaDeg and phiDeg, or azimuthDeg and elevationDeg."
        );
        (_tilt, _turn) = (_table.Find(_isCompass ? Elevation : Theta), _table.Find(_isCompass ? Azimuth : Phi));
        (_order, _frequency, _time) = (_table.Find(Order), _table.Find(Frequency), _table.Find(Time));
        Warnings = [.. _table.OtherHeadings(Known).Select(Unused)];
    }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The first row's frequency, if there is such a column.</summary>
    public double? FirstFrequencyHz => _frequency is { } column ? _table.FrequencyHz(0, column) : null;

    /// <summary>The scan, with whatever has no column taken from <paramref name="command"/>.</summary>
    public ScanRequest ToRequest(BeamCommand command)
    {
        Require.That(command.Beams.Count > 0, "beams", "there are none; give at least one beam.");
        BeamCommand[] steps = [.. Enumerable.Range(0, _table.RowCount).Select(row => CommandAt(row, command))];
        if (_time is not { } time)
        {
            return new ScanRequest { Steps = steps };
        }

        Require.That(
            (_tilt ?? _turn) is not null,
            _source,
            "a time column makes a track, which needs a direction; add thetaDeg and phiDeg, or remove the times."
        );
        return new ScanRequest
        {
            Track = new TrackRequest(
                steps[0],
                [
                    .. steps.Select(
                        (step, row) =>
                        {
                            var beam = step.Beams[0];
                            Require.That(
                                step.FrequencyHz == steps[0].FrequencyHz && beam.Order == steps[0].Beams[0].Order,
                                _table.PlaceOf(row),
                                "a track has one frequency and one order; make them the same in every row, or remove the time column."
                            );
                            return new TrackPoint(_table.TimeS(row, time), beam.ThetaDeg, beam.PhiDeg, beam.AzimuthDeg, beam.ElevationDeg);
                        }
                    ),
                ]
            ),
        };
    }

    /// <summary>Traces a place in the request back to its line, or to its place in the command where no column gave it.</summary>
    public (string? Line, string InCommand) Trace(string place)
    {
        var match = RowPlace().Match(place);
        if (!match.Success)
        {
            return (place is "steps" or "track.points" ? _source : null, "");
        }

        var (row, key) = (match.Groups["row"].Success ? int.Parse(match.Groups["row"].Value, null) : 0, match.Groups["key"].Value);
        var column = key switch
        {
            "frequencyHz" => _frequency,
            "beams[0].order" => _order,
            "beams[0].thetaDeg" or "beams[0].elevationDeg" or "thetaDeg" or "elevationDeg" => _tilt,
            "timeS" => _time,
            _ => null,
        };
        return column is not null ? (_table.PlaceOf(row, column.Value), "")
            : key is "" or "beams" ? (_table.PlaceOf(row), "")
            : (null, key);
    }

    private static int KnownIn(Heading[] headings) => headings.Count(heading => Known.Contains(heading.Name));

    [GeneratedRegex(@"^((steps|track\.points)\[(?<row>[0-9]+)\]|track\.command)\.?(?<key>.*)$")]
    private static partial Regex RowPlace();

    /// <summary>Notes and row numbers are harmless. A heading that was meant to steer is not.</summary>
    private string Unused(Heading heading)
    {
        var name = Spelling.Quoted(heading.Name);
        var meant = Spelling.Nearest(heading.Name, ["theta", "phi", "azimuth", "elevation", "order", "frequency", "time"]);
        Require.That(meant is null, _source, $"the column {name} is not known; did you mean \"{meant}\"? If not, give it another name.");
        Require.That(
            !heading.Name.StartsWith("dwell", StringComparison.Ordinal),
            _source,
            $"a scan has one dwell for all steps; remove the column {name}, and use --dwell-us."
        );
        return $"{_source}: {(heading.Name.Length == 0 ? "a column with no heading" : $"the column {name}")} is not used.";
    }

    private BeamCommand CommandAt(int row, BeamCommand command)
    {
        var beam = command.Beams[0];
        if ((_tilt ?? _turn) is not null)
        {
            var (ownTilt, ownTurn) = _isCompass ? (beam.ElevationDeg, beam.AzimuthDeg) : (beam.ThetaDeg, beam.PhiDeg);
            var (minDeg, maxDeg) = _isCompass ? (-90, 90) : (0, 180);
            beam = new Pointing(
                _isCompass,
                _tilt is { } tilt
                    ? Math.Clamp(_table.AngleDeg(row, tilt, minDeg, maxDeg), minDeg, maxDeg)
                    : ownTilt ?? throw Missing("elevationDeg", "--el", "thetaDeg", "--theta"),
                _turn is { } turn ? _table.AngleDeg(row, turn) : ownTurn ?? throw Missing("azimuthDeg", "--az", "phiDeg", "--phi")
            ).Turning(beam);
        }

        return command with
        {
            FrequencyHz = _frequency is { } frequency ? _table.FrequencyHz(row, frequency) : command.FrequencyHz,
            Beams = [_order is { } order ? beam with { Order = _table.Whole(row, order) } : beam, .. command.Beams.Skip(1)],
        };
    }

    private InvalidInputException Missing(string compassColumn, string compassFlag, string column, string flag) =>
        new(
            _source,
            $"half of the direction is missing; add the column {(_isCompass ? compassColumn : column)}, or give {(_isCompass ? compassFlag : flag)}."
        );
}
