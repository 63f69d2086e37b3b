<?xml version="1.0"?><!-- seed -->
<root BTCPP_format="4" main_tree_to_execute="A">
<BehaviorTree ID="A"><PipelineSequence name="p"><Script code="x := 1"/><RateController hz="1"><SubTree ID="B" y="{x}" z="2" _autoremap="true"/></RateController>
<RecoveryNode number_of_retries="2"><Timeout msec="1500"><Sleep msec="4000" _while="x &lt; 9"/></Timeout><RoundRobin><AlwaysFailure/><RunOnce><AlwaysSuccess _onSuccess="x += 1"/></RunOnce></RoundRobin></RecoveryNode></PipelineSequence></BehaviorTree>
<BehaviorTree ID="B"><ParallelAll max_failures="2"><LoopInt queue="1;2" value="{i}"><Precondition if="i == z" else="SKIPPED"><UnsetBlackboard key="k"/></Precondition></LoopInt>
<TryCatch catch_on_halt="true"><WasEntryUpdated entry="y"/><PersistentSequence current_child_idx="{j}"><AlwaysSuccess/></PersistentSequence></TryCatch></ParallelAll></BehaviorTree></root>
