using System.Text;
using Beamformer.Dsp;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware.Instruments;
using Beamformer.Hardware.Instruments.Positioning;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Measuring;

/// <summary>A survey's readings, placing after placing, each saved as it arrives.</summary>
internal sealed class SurveyMeasurement : IMeasurement
{
    // Enough to show how far the readings usually lie apart.
    private const int ReadingsBeforeLateCheck = 16;

    private readonly SurveyStore _store;
    private readonly SurveyGuide _guide;
    private readonly TimeProvider _time;
    private readonly Func<Reach?, SurveyCourse> _courseWithin;
    private SurveyCourse _course;
    private SurveyForecast _forecast;

    public SurveyMeasurement(SurveyStore store, SurveyGuide guide, TimeProvider time, Func<Reach?, SurveyCourse> courseWithin)
    {
        _store = store;
        _guide = guide;
        _time = time;
        _courseWithin = courseWithin;
        _course = courseWithin(null);
        _forecast = SurveyForecaster.Of(_course);
    }

    public string Kind => "survey";

    public int Total => _course.Plan.Count;

    public int AlreadyDone => _course.FirstPlacing * _course.Plan.PlacingReadings;

    public bool NeedsPhase => true;

    public IEnumerable<SignalPath> UnshapedPaths => [_course.Plan.Settings.Path];

    public SurveyPreview Preview() => new(_forecast, _course.Placings, SurveyForecaster.WarningsOf(_course));

    /// <summary>The warnings come with <see cref="Describe"/>, since there are some without a positioner too.</summary>
    public IReadOnlyList<string> FitTo(Reach reach)
    {
        _course = InvalidInputException.Within("survey", () => _courseWithin(reach));
        _forecast = SurveyForecaster.Of(_course);
        return [];
    }

    public MeasurementReport Describe(MeasurementReport report)
    {
        string[] warnings = [.. SurveyForecaster.WarningsOf(_course), .. report.Warnings ?? []];
        var placingsDone = report.Done / _course.Plan.PlacingReadings;
        return report with
        {
            Survey = new SurveyReport(_course.Id, placingsDone, _course.Placings.Count, _forecast, _guide.Waiting),
            Warnings = warnings.Length == 0 ? null : warnings,
        };
    }

    public async Task RunAsync(Bench bench)
    {
        if (AlreadyDone == Total)
        {
            return;
        }

        var begun = Begun(bench.Instrument);
        try
        {
            await MeasureAsync(bench, begun);
        }
        catch (UntrustedReadingsException)
        {
            // Or resuming would build on them.
            _store.Replace(begun);
            bench.Uncount(bench.ReadingsTaken);
            throw;
        }
    }

    /// <summary>The file as this run takes it over, with complete placings alone.</summary>
    private SurveyFile Begun(string instrument)
    {
        if (AlreadyDone == 0)
        {
            var startedAt = StateDirectory.TextOf(_time.GetUtcNow());
            return new(
                new SurveyHeader(SurveyFile.Version, _course.Id, _store.ArrayId, startedAt, instrument, Total, _course.Plan.Settings),
                []
            );
        }

        var stored = _store.Get(_course.Id);
        Require.That(
            stored.Header.Instrument == instrument,
            "",
            $"This survey was begun with another instrument, {stored.Header.Instrument}, whose readings would not match. Use that one, or restart it."
        );
        Require.That(stored.Readings.Count >= AlreadyDone, "", "The stored survey has changed since this was planned.");
        return stored with { Readings = [.. stored.Readings.Take(AlreadyDone)] };
    }

    private async Task MeasureAsync(Bench bench, SurveyFile begun)
    {
        await using var stream = _store.Begin(begun);
        bench.SecondLooksLeft = (_course.Budget ?? int.MaxValue) - Total - Bench.MostLateCheckReadings;
        foreach (var placing in _course.PlacingsLeft)
        {
            // Nothing radiates while the probe travels.
            await bench.RestAsync();
            if (_course.StopsBefore(placing))
            {
                await _guide.WaitAsync(bench, _course, placing);
            }

            await bench.PlaceProbeAsync(_course.Placings[placing], _course.Plan.Settings.DistanceM);
            await MeasurePlacingAsync(bench, placing, stream);
        }
    }

    private async Task MeasurePlacingAsync(Bench bench, int placing, FileStream stream)
    {
        var plan = _course.Plan;
        var end = (placing + 1) * plan.PlacingReadings;
        var lateCheckAt = AlreadyDone + Math.Min(ReadingsBeforeLateCheck, plan.PlacingReadings) - 1;
        var startedAt = _time.GetTimestamp();
        for (var number = placing * plan.PlacingReadings; number < end; number++)
        {
            var value = await bench.ReadVaryingAsync(plan.CodesOf(number), plan.FrequencyHzOf(number), plan.Settings.Path);
            if (number == lateCheckAt)
            {
                // Before it is written, so that no placing is ever complete without the check.
                await bench.RequireNotLateAsync();
            }

            var reading = new SurveyReading(value, Math.Round(_time.GetElapsedTime(startedAt).TotalSeconds, 4));
            StateDirectory.Guarded(stream.Name, () =>
            {
                stream.Write(Encoding.UTF8.GetBytes(SurveyFile.LineOf(number, reading)));
                stream.Flush(flushToDisk: number == end - 1);
            });
        }
    }
}
