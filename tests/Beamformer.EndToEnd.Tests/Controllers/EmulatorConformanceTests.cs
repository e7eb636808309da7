namespace Beamformer.EndToEnd.Tests.Controllers;

public sealed class EmulatorConformanceTests : ConformanceTests
{
    public override async ValueTask InitializeAsync()
    {
        var emulator = new RunningEmulator();
        Owned.Push(emulator);
        await emulator.UntilReady();
        Owned.Push(Client = new ProtocolClient(emulator.Port));
    }
}
