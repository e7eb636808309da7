namespace Beamformer.Tests;

internal static class Allocations
{
    /// <summary>
    /// The bytes that this thread allocates in a run of <paramref name="work"/>. The least of several, as buffers grow and locks inflate
    /// only once, and a collection that another test causes can add to the count.
    /// </summary>
    public static long Steady(Action work) =>
        Enumerable
            .Range(0, 5)
            .Min(_ =>
            {
                var before = GC.GetAllocatedBytesForCurrentThread();
                work();
                return GC.GetAllocatedBytesForCurrentThread() - before;
            });
}
