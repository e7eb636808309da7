using Beamformer.Dsp.Fitting;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Synthesis;

/// <summary>Fills a solver's caches for a command, by steering it at each frequency.</summary>
internal static class Preparation
{
    public static void Run(BeamSolver solver, BeamCommand command, double[] frequenciesHz, CancellationToken cancellation)
    {
        var steerer = solver.CreateSteerer();
        steerer.Cancellation = cancellation;
        var codes = new ChannelCodes[solver.Array.Count];
        foreach (var (index, frequencyHz) in frequenciesHz.Index())
        {
            var bytesBefore = solver.Fits.OperatorBytesMade;
            Steer(frequencyHz);

            // The first also makes what they all share. The second shows what each one takes.
            if (index == 1)
            {
                var allBytes = (solver.Fits.OperatorBytesMade - bytesBefore) * frequenciesHz.Length;
                RequireRoom(allBytes <= FitCache.MaxOperatorBytes, frequenciesHz.Length);
            }

            // Before any more time is spent, at each doubling.
            if (int.IsPow2(index) || index == frequenciesHz.Length - 1)
            {
                RequireKept(index + 1);
            }
        }

        void RequireKept(int count)
        {
            var made = solver.PlansMade;
            foreach (var frequencyHz in frequenciesHz.Take(count))
            {
                Steer(frequencyHz);
                RequireRoom(solver.PlansMade == made, count);
            }
        }

        void Steer(double frequencyHz)
        {
            try
            {
                steerer.Steer(command, frequencyHz, aim: null, codes);
            }
            catch (InvalidInputException error) when (error.Obstacle is not null)
            {
                // It has planned all the same, and other directions may be free.
            }
        }
    }

    private static void RequireRoom(bool hasRoom, int frequencies) =>
        Require.That(
            hasRoom,
            "frequenciesHz",
            $"what these beams need at {frequencies} frequencies is too much to keep ready; use fewer, a lower order, or maxGain beams."
        );
}
