using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Control;
using Beamformer.Host.Measuring;
using Beamformer.Host.Refusals;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Operations;

/// <summary>Latching codes or weights as they are given, with no beam behind them.</summary>
internal sealed class CodeOperations(
    ArrayController controller,
    LiveSetup live,
    SolverQueue queue,
    ZonePermission permission,
    Journal journal
)
{
    /// <summary>Codes that do not say at which frequency they will be used must keep out of the zones all over the array's band.</summary>
    public async Task<Latched> LatchAsync(Caller caller, CodesRequest request)
    {
        var setup = live.Current;
        var codes = request.ToCodes(setup.Solver);
        var band = request.BandOn(setup);
        var judge = setup.Solver.GateOf(request.Path);
        List<string> warnings = [.. request.WarningsFor(setup)];
        if (permission.IsGranted && judge.Zones.Count > 0 && ZonePermission.LightsOneElement(setup.Solver, codes))
        {
            var what = $"bare codes for one element, {ZonePermission.JournalNote}";
            var waived = ZonePass.Waived(judge, codes);
            return new Latched(await LatchPassedAsync(caller, codes, request.Path, waived, request.IfSequence, what), warnings);
        }

        var pass = await CheckAsync(caller, codes, request.Path, band);
        if (judge.Zones.Count > 0)
        {
            warnings.AddRange(
                await queue.RunUntilSafeAsync(caller, Lane.Steering, cancellation =>
                    ZoneWarnings.ForCodes(setup.Solver, codes, band.MiddleHz, request.Path, cancellation).ToArray()
                )
            );
        }

        return new Latched(await LatchPassedAsync(caller, codes, request.Path, pass, request.IfSequence, "bare codes"), warnings);
    }

    /// <summary>
    /// With <paramref name="ifSequence"/>, only while that is the latest frame. Going safe latches one too, so this cannot undo it.
    /// </summary>
    public async Task<long> LatchAsync(Caller caller, ChannelCodes[] codes, SignalPath path, FrequencyBand band, long? ifSequence)
    {
        var pass = await CheckAsync(caller, codes, path, band);
        return await LatchPassedAsync(caller, codes, path, pass, ifSequence, "bare codes");
    }

    /// <summary>As for a beam: the hardest-driven channel gets 0 dB, the calibration is undone, and unused elements stay safe.</summary>
    public Task<ChannelCodes[]> QuantiseAsync(Caller caller, Complex[] weights, double frequencyHz, SignalPath path) =>
        queue.RunForAsync(caller, Lane.Steering, cancellation =>
            Quantise(live.Current.Solver.For(path), weights, frequencyHz, cancellation)
        );

    private Task<long> LatchPassedAsync(
        Caller caller,
        ChannelCodes[] codes,
        SignalPath path,
        ZonePass pass,
        long? ifSequence,
        string what
    ) =>
        controller.RunAsync(latch =>
        {
            if (ifSequence is not null && ifSequence != latch.Snapshot.Hardware.Sequence)
            {
                throw new ConflictException($"Another frame has been latched since frame {ifSequence}, so this one was not.");
            }

            var sequence = latch.LatchCodes(caller, codes, path, pass, ifSequence);
            journal.Record(caller.Source, $"frame {sequence}, {what}");
            return sequence;
        });

    private async Task<ZonePass> CheckAsync(Caller caller, ChannelCodes[] codes, SignalPath path, FrequencyBand band)
    {
        var judge = live.Current.Solver.GateOf(path);
        if (judge.Zones.Count == 0)
        {
            return default;
        }

        try
        {
            return await queue.RunUntilSafeAsync(caller, Lane.Steering, cancellation =>
                ZonePass.Check(judge, codes, band, [], cancellation)
            );
        }
        catch (InvalidInputException error) when (band == live.Current.File.Band && band.MinHz < band.MaxHz)
        {
            var cure = "It was checked all over the array's band; give frequencyHz to have it checked at one frequency.";
            throw new InvalidInputException(error.Place, $"{error.Problem} {cure}") { Obstacle = error.Obstacle };
        }
    }

    private static ChannelCodes[] Quantise(BeamSolver solver, Complex[] weights, double frequencyHz, CancellationToken cancellation)
    {
        Complex[] enabled = [.. weights.Select((weight, element) => solver.Array.Unused.Contains(element) ? 0 : weight)];
        var largest = enabled.Max(Complex.Abs);
        Require.That(largest > 1e-100, "weights", "they are zero at every enabled element; use OUTPut OFF for that.");

        Complex[] scaled = [.. enabled.Select(weight => weight / largest)];
        var codes = solver.QuantizerAt(frequencyHz, cancellation).Nearest(scaled, solver.LargestDrive(scaled, frequencyHz), cancellation);
        return [.. codes.Select((pair, element) => scaled[element] == 0 ? solver.Channels[element].SafeCodes : pair)];
    }
}
