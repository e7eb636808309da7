using System.CommandLine;
using System.Diagnostics;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Cli;

/// <summary>The options that describe a beam: a command file, or flags for a single beam.</summary>
internal sealed class BeamOptions
{
    private readonly Option<string> _file = Verb.Text(
        "--command",
        "FILE",
        "A beam command as JSON, in place of the flags below; - reads standard input."
    );
    private readonly List<(Option Option, string Place)> _flags = [];
    private readonly Option<string> _frequency,
        _theta,
        _phi,
        _azimuth,
        _elevation,
        _roll,
        _kind,
        _order,
        _mode,
        _taper,
        _sidelobe,
        _compensation,
        _hold,
        _path;
    private readonly Option<string> _bandwidth,
        _polarization,
        _shape,
        _activeAngle;
    private readonly Option<string[]> _nulls = new("--null")
    {
        HelpName = "THETA,PHI[,WIDTH[,BANDWIDTH]]",
        Description = "A null, such as 100,200. It may be a sector, may hold over a band, and may be repeated.",
    };

    public BeamOptions(Command command)
    {
        command.Options.Add(_file);
        _frequency = Flag("--frequency", "frequencyHz", "F", "Such as 2.4GHz, \"2400 MHz\" or 2.4e9.");
        _theta = Flag("--theta", "beams[0].thetaDeg", "DEG", "The angle from +z, 0 to 180.");
        _phi = Flag("--phi", "beams[0].phiDeg", "DEG", "The angle from +x towards +y.");
        _azimuth = Flag("--az", "beams[0].azimuthDeg", "DEG", "Azimuth, clockwise from north; in place of --theta and --phi.");
        _elevation = Flag("--el", "beams[0].elevationDeg", "DEG", "Elevation above the horizon.");
        _roll = Flag("--roll", "beams[0].rollDeg", "DEG", "A turn about the beam's own axis.");
        _kind = Flag(
            "--kind",
            "beams[0].kind",
            "KIND",
            "pencil (the default), maxGain, phaseOnly or difference; --mode implies phaseMode, and --shape shaped."
        );
        _order = Flag("--order", "beams[0].order", "L", "A pencil's highest degree. By default, the highest that the array supports well.");
        _activeAngle = Flag(
            "--active-angle",
            "beams[0].activeAngleDeg",
            "DEG",
            "Drive the elements that face within this angle of the aim, 90 by default; implies phaseOnly."
        );
        _mode = Flag("--mode", "beams[0].l beams[0].m", "L,M", "The phase mode Y_l^m, such as 3,2.");
        _taper = Flag("--taper", "beams[0].taper", "TAPER", "A pencil's taper: none, chebyshev or hann.");
        _sidelobe = Flag("--sidelobe", "beams[0].sidelobeDb", "DB", "The Chebyshev sidelobe level, such as -30; implies that taper.");
        _compensation = Flag("--compensation", "compensation", "KIND", "exact (the default), asymptotic or none.");
        _hold = Flag(
            "--hold-level",
            "holdLevel holdLevel.minHz holdLevel.maxHz",
            "MIN:MAX",
            "Keep one level over this range, such as 1.7GHz:2.2GHz."
        );
        _path = Flag("--path", "path", "PATH", "transmit (the default) or receive.");
        _shape = Flag(
            "--shape",
            "beams[0].gains",
            "FILE",
            "A table of thetaDeg, gainDb and perhaps phiDeg, about the beam's axis, for a shaped beam."
        );
        _bandwidth = Flag("--bandwidth", "bandwidthHz", "F", "Fit one set of codes over this band, such as 200MHz.");
        _polarization = Flag(
            "--polarization",
            "polarization",
            "POL",
            "theta, phi, rhcp, lhcp, x or y. By default, what the elements radiate best towards the aim."
        );
        command.Options.Add(_nulls);
        _flags.Add((_nulls, "nulls"));

        Option<string> Flag(string name, string places, string helpName, string description)
        {
            var option = Verb.Text(name, helpName, description);
            command.Options.Add(option);
            _flags.AddRange(places.Split(' ').Select(place => ((Option)option, place)));
            return option;
        }
    }

    public bool IsGiven(ParseResult parsed) =>
        _flags.Select(flag => flag.Option).Append(_file).Any(option => parsed.GetResult(option) is { Implicit: false });

    /// <summary>
    /// Reads the command and uses it. What <paramref name="use"/> refuses is traced back to the flag, or to the line of the file.
    /// </summary>
    public async Task<T> UseAsync<T>(ParseResult parsed, Func<BeamCommand, Task<T>> use, double? defaultFrequencyHz = null)
    {
        var path = parsed.GetValue(_file);
        var clash = _flags.Select(flag => flag.Option).FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false });
        Require.That(path is null || clash is null, clash?.Name ?? "", "this cannot be combined with --command; put it in the file.");
        var input = path is null ? null : new JsonInput(UserFiles.ReadText(path, Limits.MaxJsonBytes), path);
        var command = input?.Read<BeamCommand>() ?? FromFlags(parsed, defaultFrequencyHz);
        try
        {
            return await use(command);
        }
        catch (InvalidInputException error) when (error.Place.Length > 0)
        {
            throw input?.Located(error)
                ?? new InvalidInputException(
                    _flags
                        .Find(flag => error.Place == flag.Place || error.Place.StartsWith($"{flag.Place}[", StringComparison.Ordinal))
                        .Option?.Name
                        ?? "",
                    error.Problem
                );
        }
    }

    public Task<BeamSolution> SolveAsync(ParseResult parsed, ArraySetup setup, Terminal terminal)
    {
        var sinceReport = Stopwatch.StartNew();
        setup.Solver.Fitting += (_, progress) =>
        {
            if (sinceReport.Elapsed.TotalSeconds > 1)
            {
                terminal.Error.WriteLine($"Fitting at {FrequencyText.Format(progress.FrequencyHz)}: {100 * progress.Fraction:0} %");
                sinceReport.Restart();
            }
        };
        terminal.Warn(setup.Warnings.Except(setup.Wiring.Warnings));
        return UseAsync(parsed, command => Task.FromResult(setup.Solver.Solve(command)));
    }

    private PatternNull NullOf(string text)
    {
        var parts = text.Split(',');
        Require.That(
            parts.Length is >= 2 and <= 4,
            _nulls.Name,
            $"{Spelling.Quoted(text)} is not a null; write it like 100,200 or 100,200,10 or 100,200,0,50MHz."
        );
        return new PatternNull
        {
            ThetaDeg = NumberText.Parse(parts[0], _nulls.Name),
            PhiDeg = NumberText.Parse(parts[1], _nulls.Name),
            WidthDeg = parts.Length > 2 ? NumberText.Parse(parts[2], _nulls.Name) : null,
            BandwidthHz = parts.Length > 3 ? FrequencyText.Parse(parts[3], _nulls.Name) : null,
        };
    }

    private BeamCommand FromFlags(ParseResult parsed, double? defaultFrequencyHz)
    {
        var frequencyHz = parsed.GetValue(_frequency) is { } frequency
            ? FrequencyText.Parse(frequency, _frequency.Name)
            : defaultFrequencyHz
                ?? throw new InvalidInputException(
                    _frequency.Name,
                    "this is missing; give it, as in --frequency 2GHz, or use --command FILE."
                );
        Require.That(
            (Number(_theta) ?? Number(_phi)) is null || (Number(_azimuth) ?? Number(_elevation)) is null,
            "",
            "the direction is given twice; use --theta and --phi, or --az and --el."
        );
        var mode = Pair(_mode, ",", "3,2");
        var kind = Named<BeamKind>(_kind)
            ?? (
                mode is not null ? BeamKind.PhaseMode
                : parsed.GetValue(_shape) is not null ? BeamKind.Shaped
                : Number(_activeAngle) is not null ? BeamKind.PhaseOnly
                : BeamKind.Pencil
            );
        Require.That(
            kind != BeamKind.Coefficients,
            _kind.Name,
            "coefficients do not fit in flags; put the beam in a file, and use --command."
        );
        Require.That(kind != BeamKind.PhaseMode || mode is not null, _mode.Name, "a phase mode needs this; give it, as in --mode 3,2.");
        var hold = Pair(_hold, ":", "1.7GHz:2.2GHz");
        return new BeamCommand
        {
            FrequencyHz = frequencyHz,
            Compensation = Named<Compensation>(_compensation) ?? default,
            Path = Named<SignalPath>(_path) ?? default,
            HoldLevel = hold is null
                ? null
                : new FrequencyBand(FrequencyText.Parse(hold[0], _hold.Name), FrequencyText.Parse(hold[1], _hold.Name)),
            BandwidthHz = parsed.GetValue(_bandwidth) is { } bandwidth ? FrequencyText.Parse(bandwidth, _bandwidth.Name) : null,
            Polarization = Named<Polarization>(_polarization),
            Nulls = parsed.GetValue(_nulls) is { Length: > 0 } nulls ? [.. nulls.Select(NullOf)] : null,
            Beams =
            [
                new Beam
                {
                    Kind = kind,
                    ThetaDeg = Number(_theta),
                    PhiDeg = Number(_phi),
                    AzimuthDeg = Number(_azimuth),
                    ElevationDeg = Number(_elevation),
                    RollDeg = Number(_roll),
                    Order = parsed.GetValue(_order) is { } order ? NumberText.ParseWhole(order, _order.Name) : null,
                    L = mode is null ? null : NumberText.ParseWhole(mode[0], _mode.Name),
                    M = mode is null ? null : NumberText.ParseWhole(mode[1], _mode.Name),
                    Taper = Named<Taper>(_taper) ?? (Number(_sidelobe) is null ? null : Taper.Chebyshev),
                    SidelobeDb = Number(_sidelobe),
                    ActiveAngleDeg = Number(_activeAngle),
                    Gains = parsed.GetValue(_shape) is { } shape ? GainsFile.Parse(UserFiles.ReadText(shape), shape) : null,
                },
            ],
        };

        double? Number(Option<string> option) => parsed.GetValue(option) is { } text ? NumberText.Parse(text, option.Name) : null;

        T? Named<T>(Option<string> option)
            where T : struct, Enum => Verb.Named<T>(parsed, option);

        string[]? Pair(Option<string> option, string separator, string example) =>
            parsed.GetValue(option)?.Split(separator) switch
            {
                null => null,
                { Length: 2 } pair => pair,
                _ => throw new InvalidInputException(option.Name, $"this takes two values; write it like {option.Name} {example}."),
            };
    }
}
