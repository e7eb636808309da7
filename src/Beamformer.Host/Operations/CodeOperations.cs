using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Control;
using Beamformer.Host.Refusals;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Operations;

/// <summary>Latching codes or weights as they are given, with no beam behind them.</summary>
internal sealed class CodeOperations(ArrayController controller, LiveSetup live, SolverQueue queue, Journal journal)
{
    public Task<long> LatchAsync(Caller caller, CodesRequest request) =>
        LatchAsync(caller, request.ToCodes(live.Current.Solver), request.Path, request.IfSequence);

    /// <summary>
    /// With <paramref name="ifSequence"/>, only while that is the latest frame. Going safe latches one too, so this cannot undo it.
    /// </summary>
    public Task<long> LatchAsync(Caller caller, ChannelCodes[] codes, SignalPath path, long? ifSequence) =>
        controller.RunAsync(latch =>
        {
            if (ifSequence is not null && ifSequence != latch.Snapshot.Hardware.Sequence)
            {
                throw new ConflictException($"Another frame has been latched since frame {ifSequence}, so this one was not.");
            }

            var sequence = latch.LatchCodes(caller, codes, path, ifSequence);
            journal.Record(caller.Source, $"frame {sequence}, bare codes");
            return sequence;
        });

    /// <summary>As for a beam: the hardest-driven channel gets 0 dB, the calibration is undone, and unused elements stay safe.</summary>
    public Task<ChannelCodes[]> QuantiseAsync(Caller caller, Complex[] weights, double frequencyHz, SignalPath path) =>
        queue.RunForAsync(caller, Lane.Steering, cancellation =>
            Quantise(live.Current.Solver.For(path), weights, frequencyHz, cancellation)
        );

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
