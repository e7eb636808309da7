using Beamformer.Dsp.Patterns;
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
        table.OfEachBeam("EIRP", beam => beam.EirpDbm, figures => figures.EirpDbm);
        table.OfEachBeam("GAIN", beam => beam.RealisedGainDbi, figures => figures.RealisedGainDbi);
        table.OfEachBeam("GOT", beam => beam.GOverTDbK, figures => figures.GOverTDbK);
        table.OfEachBeam("AXIalratio", beam => beam.AxialRatioDb, figures => figures.AxialRatioDb);
        table.Expected("SIDelobe:EXPected", (forecast, _) => Replies.List([forecast.ExpectedSidelobeDb, forecast.ExpectedSidelobeP90Db]));
        table.Expected("BASis", (forecast, _) => Replies.Quoted(Replies.Ascii(forecast.ErrorBasis)));
        table.Null("NULL#", view => [view.DepthDb]);
        table.Null("NULL#:EXPected", view => [view.DepthDb, view.DepthP90Db]);
        table.Null("NULL#:MODel", view => [view.ModelDepthDb]);
        return table;
    }

    private static void OfEachBeam(
        this CommandTable table,
        string keyword,
        Func<AimFigures, double?> towardsAim,
        Func<BeamFigures, double?> atPeak
    ) => table.Figure(keyword, figures => figures.Beams.Count > 0 ? [.. figures.Beams.Select(towardsAim)] : [atPeak(figures)]);

    private static void Null(this CommandTable table, string keywords, Func<NullView, double?[]> pick) =>
        table.Expected(keywords, (forecast, call) => Replies.List(pick(forecast.Nulls.Pick(call.Index))));

    private static void Expected(this CommandTable table, string keywords, Func<Forecast, Call, string> reply) =>
        table.SlowQuery($"PATTern:{keywords}", call => call.Instrument.DescribeAsync(call.Caller, beam => reply(Forecast.Of(beam), call)));

    private static void Figure(this CommandTable table, string keyword, Func<BeamFigures, double?[]> pick) =>
        table.SlowQuery($"PATTern:{keyword}", call =>
            call.Instrument.DescribeAsync(call.Caller, beam => Replies.List(pick(beam.Field().Figures(beam.Aims))))
        );
}
