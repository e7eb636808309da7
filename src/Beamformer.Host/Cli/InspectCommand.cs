using System.CommandLine;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Inspection;

namespace Beamformer.Host.Cli;

internal sealed class InspectCommand : Verb
{
    // The first that recognises a file takes it. Patterns go before positions, since both have θ and φ.
    private static readonly IInspector[] Inspectors =
    [
        new RecordingInspector(),
        new TouchstoneInspector(),
        new PatternInspector(),
        new PositionsInspector(),
    ];

    private readonly Argument<string> _file = new("FILE") { Description = "The file. Its kind is known by its content." };
    private readonly Option<bool> _csv;
    private readonly Option<string> _plot;
    private readonly Option<string> _radius;

    public InspectCommand()
        : base(
            "inspect",
            "Show what is understood of a Touchstone, pattern, positions or SigMF file.",
            "inspect element.ffd --plot element.png",
            "inspect coupling.s42p --csv",
            "inspect positions.csv --radius 0.15 --csv"
        )
    {
        Arguments.Add(_file);
        _csv = Adding(new Option<bool>("--csv") { Description = "Print the values as CSV." });
        _plot = Adding(Text("--plot", "FILE.png", "Draw the values."));
        _radius = Adding(Text("--radius", "METRES", "Scales positions that are only angles or unit vectors. 1 by default."));
    }

    public override Task RunAsync(ParseResult parsed, Terminal terminal)
    {
        var plotPath = PlotPath(parsed, _plot);
        var file = new InspectedFile(
            parsed.GetRequiredValue(_file),
            parsed.GetValue(_radius) is { } radius ? Require.Positive(NumberText.Parse(radius, _radius.Name), _radius.Name) : null
        );
        var inspector = Inspectors.FirstOrDefault(candidate => candidate.Recognises(file))
            ?? throw new InvalidInputException(
                file.Path,
                $"it is not {string.Join(", nor ", Inspectors.OrderBy(known => known is RecordingInspector).Select(known => known.Kind))}; if it is a table, name its columns in a header such as x,y,z."
            );

        var findings = inspector.Inspect(file);
        if (plotPath is not null)
        {
            UserFiles.Write(plotPath, findings.Png());
        }

        terminal.Warn(findings.Warnings);
        if (parsed.GetValue(_csv))
        {
            terminal.WriteCsv(findings.CsvHeader, findings.Rows);
        }
        else
        {
            terminal.WriteFields(findings.Fields);
        }

        return Task.CompletedTask;
    }
}
