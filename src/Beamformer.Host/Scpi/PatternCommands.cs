using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Views;

namespace Beamformer.Host.Scpi;

/// <summary>The figures that the codes of the present settings are predicted to give.</summary>
internal static class PatternCommands
{
    public static CommandTable AddPattern(this CommandTable table)
    {
        table.Figure("DIRectivity", figures => [figures.DirectivityDbi]);
        table.Figure("PEAK", figures => [figures.PeakThetaDeg, figures.PeakPhiDeg]);
        table.Figure("BEAMwidth", figures => [figures.BeamwidthDeg]);
        table.Figure("SIDelobe", figures => [figures.SidelobeDb]);
        table.Figure("LEVel", figures => [figures.LevelDb]);
        table.SlowQuery("PATTern:NULL#", call =>
            call.Instrument.DescribeAsync(call.Caller, beam => Replies.Of(NullsOf(beam).Pick(call.Index).DepthDb))
        );
        return table;
    }

    private static NullView[] NullsOf(BeamSolution beam)
    {
        var field = beam.Field();
        return BeamReport.Nulls(beam, field, field.Figures(beam.Aims), beam.FieldAt);
    }

    private static void Figure(this CommandTable table, string keyword, Func<BeamFigures, double?[]> pick) =>
        table.SlowQuery($"PATTern:{keyword}", call =>
            call.Instrument.DescribeAsync(call.Caller, beam => Replies.List(pick(beam.Field().Figures(beam.Aims))))
        );
}
