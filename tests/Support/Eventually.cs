namespace Beamformer.Tests;

internal static class Eventually
{
    /// <summary>Only a guard against hanging, and long enough for any load. How fast things are is for the benchmarks.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public static Task True(Func<bool> condition, string what) => True(() => Task.FromResult(condition()), what);

    public static async Task True(Func<Task<bool>> condition, string what)
    {
        var deadline = DateTime.UtcNow + Patience;
        while (!await condition())
        {
            Assert.True(DateTime.UtcNow < deadline, $"Gave up waiting until {what}.");
            await Task.Delay(10);
        }
    }
}
