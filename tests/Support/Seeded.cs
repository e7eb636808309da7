using CsCheck;

namespace Beamformer.Tests;

internal static class Seeded
{
    /// <summary>Checks a property on the same cases at every run. CsCheck's own seed fixes only its first case.</summary>
    public static void ForAll<T>(this Gen<T> generator, Action<T> property, int cases = 100)
    {
        for (var seed = 1; seed <= cases; seed++)
        {
            generator.Sample(property, seed: new PCG(1, unchecked((ulong)seed * 0x9E3779B97F4A7C15)).ToString(), iter: 1, threads: 1);
        }
    }
}
