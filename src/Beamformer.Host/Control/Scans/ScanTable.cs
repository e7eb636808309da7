using System.Text.RegularExpressions;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Control.Scans;

/// <summary>A scan as a table: a step to a row, or with a time column, the points of a track, which a beam column shares out.</summary>
internal sealed partial class ScanTable
{
    private static readonly string[] Theta = ["theta", "colatitude"];
    private static readonly string[] Phi = ["phi"];
    private static readonly string[] Azimuth = ["azimuth", "az"];
    private static readonly string[] Elevation = ["elevation", "el"];
    private static readonly string[] Order = ["order"];
    private static readonly string[] BeamNumber = ["beam", "beamnumber", "beamno", "beamid"];
    private static readonly string[] Frequency = Table.WithUnits(["frequency", "freq", "f"], Table.FrequencyUnits);
    private static readonly string[] Time = Table.WithUnits(["time", "t"], Table.TimeUnits);
    private static readonly string[] Known = [.. Theta, .. Phi, .. Azimuth, .. Elevation, .. Order, .. Frequency, .. Time];

    private readonly Table _table;
    private readonly string _source;
    private readonly int? _tilt,
        _turn,
        _order,
        _frequency,
        _time,
        _beam;
    private readonly bool _isCompass;

    // The rows of each beam, in the order of the beams. A table with no beam column is all the first's.
    private readonly (int Beam, int[] Rows)[] _paths;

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
        _beam = _time is null ? null : _table.Find(BeamNumber);
        Warnings = [.. _table.OtherHeadings(_beam is null ? Known : [.. Known, .. BeamNumber]).Select(Unused)];
        _paths =
        [
            .. Enumerable.Range(0, _table.RowCount).GroupBy(BeamAt).OrderBy(rows => rows.Key).Select(rows => (rows.Key, rows.ToArray())),
        ];
    }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The first row's frequency, if there is such a column.</summary>
    public double? FirstFrequencyHz => _frequency is { } column ? _table.FrequencyHz(0, column) : null;

    /// <summary>The scan, with whatever has no column taken from <paramref name="command"/>.</summary>
    public ScanRequest ToRequest(BeamCommand command)
    {
        Require.That(command.Beams.Count > 0, "beams", "there are none; give at least one beam.");
        if (_time is not { } time)
        {
            return new ScanRequest { Steps = [.. Enumerable.Range(0, _table.RowCount).Select(row => CommandAt(row, command))] };
        }

        Require.That(
            (_tilt ?? _turn) is not null,
            _source,
            "a time column makes a track, which needs a direction; add thetaDeg and phiDeg, or remove the times."
        );
        var moved = command with { FrequencyHz = FirstFrequencyHz ?? command.FrequencyHz, Beams = BeamsOfTrack(command) };
        TrackPath[] paths =
        [
            .. _paths.Select(path => new TrackPath(
                path.Beam,
                [.. path.Rows.Select(row => PointAt(row, time, moved, moved.Beams[path.Beam - 1]))]
            )),
        ];
        return new ScanRequest { Track = _beam is null ? new TrackRequest(moved, paths[0].Points) : new TrackRequest(moved, Paths: paths) };
    }

    /// <summary>Traces a place in the request back to its line, or to its place in the command where no column gave it.</summary>
    public (string? Line, string InCommand) Trace(string place)
    {
        var match = RowPlace().Match(place);
        if (!match.Success)
        {
            return (place is "steps" or "track.points" or "track.paths" ? _source : null, "");
        }

        int Number(string group) => match.Groups[group].Success ? int.Parse(match.Groups[group].Value, null) : 0;

        var row = _paths[Number("path")].Rows[Number("row")];
        var key = match.Groups["key"].Value;
        var column = key switch
        {
            "frequencyHz" => _frequency,
            "beams[0].order" => _order,
            "beams[0].thetaDeg" or "beams[0].elevationDeg" or "thetaDeg" or "elevationDeg" => _tilt,
            "timeS" => _time,
            "points" => _beam,
            _ => null,
        };
        return column is not null ? (_table.PlaceOf(row, column.Value), "")
            : key is "" or "beams" ? (_table.PlaceOf(row), "")
            : (null, key);
    }

    private static int KnownIn(Heading[] headings) => headings.Count(heading => Known.Contains(heading.Name));

    [GeneratedRegex(
        @"^((steps|track\.points)\[(?<row>[0-9]+)\]|track\.paths\[(?<path>[0-9]+)\](\.points\[(?<row>[0-9]+)\])?|track\.command)\.?(?<key>.*)$"
    )]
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

    private int BeamAt(int row)
    {
        if (_beam is not { } column)
        {
            return 1;
        }

        var beam = _table.Whole(row, column);
        Require.That(beam >= 1, _table.PlaceOf(row, column), $"beams are counted from 1, so there is no beam {beam}; the first is 1.");
        return beam;
    }

    /// <summary>Each beam at the start of its path. One that the command lacks is a copy of its first.</summary>
    private List<Beam> BeamsOfTrack(BeamCommand command)
    {
        List<Beam> beams = [.. command.Beams];
        foreach (var (beam, rows) in _paths)
        {
            Require.That(
                beam <= beams.Count + 1,
                _table.PlaceOf(rows[0]),
                $"this is beam {beam}, but there is no beam {beams.Count + 1}; number the beams 1, 2, 3 and so on."
            );
            if (beam > beams.Count)
            {
                beams.Add(command.Beams[0]);
            }

            beams[beam - 1] = Moved(rows[0], beams[beam - 1]);
        }

        return beams;
    }

    private TrackPoint PointAt(int row, int time, BeamCommand command, Beam atStart)
    {
        var beam = Moved(row, atStart);
        Require.That(
            FrequencyHzAt(row, command) == command.FrequencyHz && beam.Order == atStart.Order,
            _table.PlaceOf(row),
            "a track has one frequency and one order for each beam; make them the same in every row, or remove the time column."
        );
        return new TrackPoint(_table.TimeS(row, time), beam.ThetaDeg, beam.PhiDeg, beam.AzimuthDeg, beam.ElevationDeg);
    }

    private double FrequencyHzAt(int row, BeamCommand command) =>
        _frequency is { } frequency ? _table.FrequencyHz(row, frequency) : command.FrequencyHz;

    private BeamCommand CommandAt(int row, BeamCommand command) =>
        command with
        {
            FrequencyHz = FrequencyHzAt(row, command),
            Beams = [Moved(row, command.Beams[0]), .. command.Beams.Skip(1)],
        };

    private Beam Moved(int row, Beam beam)
    {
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

        return _order is { } order ? beam with { Order = _table.Whole(row, order) } : beam;
    }

    private InvalidInputException Missing(string compassColumn, string compassFlag, string column, string flag) =>
        new(
            _source,
            $"half of the direction is missing; add the column {(_isCompass ? compassColumn : column)}, or give {(_isCompass ? compassFlag : flag)}."
        );
}
