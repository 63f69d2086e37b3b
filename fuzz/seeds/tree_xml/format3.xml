<root><BehaviorTree ID="A"><Control ID="SequenceStar"><SetBlackboard output_key="m" value="1"/><Repeat num_cycles="3"><SubTree ID="B" n="m"/></Repeat>
<Switch2 variable="{m}" case_1="1" case_2="b"><IfThenElse><AlwaysSuccess/><AlwaysFailure/></IfThenElse><WhileDoElse><AlwaysFailure/><AlwaysFailure/><AlwaysSuccess/></WhileDoElse><AlwaysFailure/></Switch2></Control></BehaviorTree>
<BehaviorTree ID="B"><Parallel success_threshold="1"><BlackboardCheckInt value_A="{n}" value_B="1"><Delay delay_msec="9"><Action ID="AlwaysSuccess"/></Delay></BlackboardCheckInt></Parallel></BehaviorTree>
<TreeNodesModel><Action ID="Mine"/></TreeNodesModel></root>
