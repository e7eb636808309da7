using Beamformer.Dsp;
using Beamformer.Hardware.Instruments;
using Beamformer.Host.Control;
using Beamformer.Host.Measuring;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Operations;

/// <summary>What is done with instruments alone, without the array.</summary>
internal sealed class InstrumentOperations(InstrumentDesk desk, LiveSetup live, Journal journal, TimeProvider time)
{
    public IReadOnlyList<NamedInstrument> Named => desk.Named;

    public async Task<TrialReport> TryAsync(Caller caller, TrialRequest request)
    {
        Require.That(request.Instrument is not null || request.Positioner is not null, "", "give an instrument, a positioner, or both.");
        Require.InRange(request.Readings, 2, InstrumentTrial.MaxReadings, "readings");
        var band = live.Current.File.Band;
        var frequencyHz = Require.InRange(request.FrequencyHz ?? band.MiddleHz, 1e3, 1e12, "frequencyHz");

        var instruments = await desk.LendAsync(desk.Choose(request.Instrument, request.Positioner), caller.Left);
        ReceiverTrial? receiver = null;
        await using (instruments)
        {
            if (request.Instrument is not null)
            {
                journal.Record(caller.Source, "tried an instrument");
                await instruments.ConnectReceiverAsync(caller.Left);
                receiver = await InstrumentTrial.TryAsync(instruments.Receiver, frequencyHz, request.Readings, time, caller.Left);
            }
        }

        var positioner = instruments.Positioner is { } found ? InstrumentTrial.Describe(found) : null;
        return new TrialReport([.. InstrumentTrial.WarningsOf(receiver), .. instruments.Warnings], receiver, positioner);
    }
}
