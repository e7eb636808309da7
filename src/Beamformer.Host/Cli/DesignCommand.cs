using System.CommandLine;
using Beamformer.Dsp;
using Beamformer.Dsp.Design;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Configuration;
using Beamformer.Host.Plots;
using Beamformer.Host.Views;

namespace Beamformer.Host.Cli;

internal sealed class DesignCommand : Verb
{
    private const string BandExample = "1.7GHz:2.2GHz";

    private readonly Option<string> _band;
    private readonly Option<string> _directivity;
    private readonly Option<string> _minElevation;
    private readonly Option<string> _out;
    private readonly Option<string> _plot;
    private readonly Option<bool> _json;

    public DesignCommand()
        : base(
            "design",
            "Find the smallest array that gives a directivity over a band, and write its configuration.",
            $"design --band {BandExample} --directivity 15 --out sphere.json",
            "design --band 8GHz:8.4GHz --directivity 20 --min-elevation 10 --out dome.json --plot dome.png"
        )
    {
        _band = Adding(Text("--band", "LOW:HIGH", $"The frequencies to cover, such as {BandExample}."));
        _directivity = Adding(Text("--directivity", "DBI", "The least directivity of the default beam, at any aim and frequency."));
        _minElevation = Adding(Text("--min-elevation", "DEG", "The lowest elevation to cover. By default, the whole sphere."));
        _out = Adding(Text("--out", "FILE", "Where to write the configuration. Nothing is overwritten. By default, standard output."));
        _plot = Adding(Text("--plot", "FILE.png", "Assess the design, and draw the result."));
        _json = Adding(JsonOption());
    }

    public override Task RunAsync(ParseResult parsed, Terminal terminal)
    {
        var wish = WishOf(parsed);
        var plotPath = PlotPath(parsed, _plot);
        var path = parsed.GetValue(_out) is { } named and not "-" ? named : null;
        if (path is not null)
        {
            InitCommand.RequireNew(path);
        }

        var progress = new DesignProgressLines(terminal);
        var report = DesignReport.Of(ArrayDesigner.Design(wish, progress.Report));
        var aside = terminal with { Out = terminal.Error };
        var isJson = parsed.GetValue(_json);
        terminal.Warn(report.Warnings);
        if (isJson)
        {
            terminal.Out.WriteLine(JsonFormat.Write(report));
        }
        else if (path is null)
        {
            WriteText(aside, report);
            terminal.Out.Write(report.Configuration);
        }
        else
        {
            WriteText(terminal, report);
        }

        if (path is not null)
        {
            InitCommand.WriteWithSchema(path, report.Configuration, isJson ? aside : terminal);
            var sky = wish.MinElevationDeg > -90 ? $" {_minElevation.Name} {wish.MinElevationDeg}" : "";
            terminal.Error.WriteLine($"Look closer with: beamformer assess --config \"{path}\"{sky}");
            terminal.Error.WriteLine($"Try it with: beamformer serve --config \"{path}\"");
        }

        if (plotPath is not null)
        {
            var settings = new AssessmentSettings { MinElevationDeg = wish.MinElevationDeg };
            var setup = ArraySetup.Parse(report.Configuration, report.Name);
            UserFiles.Write(plotPath, AssessmentPlot.Png([AssessmentReport.Of(setup, settings, progress.Report, CancellationToken.None)]));
        }

        return Task.CompletedTask;
    }

    private static void WriteText(Terminal terminal, DesignReport report)
    {
        var shape = report.MaxThetaDeg is { } maxThetaDeg ? $"a dome down to θ {maxThetaDeg}°" : "a whole sphere";
        terminal.WriteFields(
            ("Elements", $"{report.Elements}, on {shape} of {report.Subdivisions} subdivisions"),
            ("Radius", $"{report.RadiusM} m"),
            ("Worst directivity", $"{report.WorstDirectivityDbi:0.00} dBi, predicted from the default beam's codes"),
            ("Spacing", AssessmentText.Spacing(report.Spacing)),
            ("Rule of thumb", $"{report.RuleOfThumbElements} elements")
        );
    }

    private DesignWish WishOf(ParseResult parsed)
    {
        var edges = Required(parsed, _band, BandExample).Split(':');
        Require.That(edges.Length == 2, _band.Name, $"this takes two frequencies; write it like {_band.Name} {BandExample}.");
        var band = new FrequencyBand(FrequencyText.Parse(edges[0], _band.Name), FrequencyText.Parse(edges[1], _band.Name));
        Require.That(band.MinHz <= band.MaxHz, _band.Name, "the first frequency is above the second; swap them.");
        var wish = new DesignWish
        {
            Band = band,
            DirectivityDbi = Number(parsed, _directivity) ?? throw Missing(_directivity, "15"),
            MinElevationDeg = Number(parsed, _minElevation) ?? -90,
        };
        try
        {
            wish.Validate();
            return wish;
        }
        catch (InvalidInputException error)
        {
            var option = error.Place switch
            {
                "directivityDbi" => _directivity,
                "minElevationDeg" => _minElevation,
                _ => _band,
            };
            throw new InvalidInputException(option.Name, error.Problem);
        }
    }
}
