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
            Steer(frequencyHz);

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
                Require.That(
                    solver.PlansMade == made,
                    "frequenciesHz",
                    $"what these beams need at {count} frequencies is too much to keep ready; use fewer, a lower order, or maxGain beams."
                );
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
}
